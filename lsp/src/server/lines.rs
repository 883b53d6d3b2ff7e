//! Byte offsets to the protocol's lines and UTF-16 columns, and back.

use std::sync::Arc;

use line_index::{LineIndex, TextRange, TextSize, WideEncoding};
use tower_lsp::lsp_types::{Position, Range};

/// A text with its lines. A place outside the text stands for the nearest one inside.
#[derive(Clone)]
pub(super) struct Lines {
    pub(super) text: Arc<str>,
    pub(super) index: Arc<LineIndex>,
}

impl Lines {
    pub(super) fn new(text: Arc<str>) -> Self {
        Self { index: Arc::new(graphlet_analysis::line_index(&text)), text }
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        let Some(line) = self.index.line(position.line) else { return TextSize::of(&*self.text) };
        let mut columns = 0;
        let before = self.text[line].chars().take_while(|&letter| {
            columns += letter.len_utf16();
            columns <= position.character as usize && !matches!(letter, '\r' | '\n')
        });
        line.start() + before.map(TextSize::of).sum::<TextSize>()
    }

    pub(super) fn span(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let offset = self.text.floor_char_boundary(offset.into());
        let narrow = self.index.line_col(TextSize::new(offset as u32));
        let wide = self.index.to_wide(WideEncoding::Utf16, narrow);
        Position::new(narrow.line, wide.map_or(narrow.col, |wide| wide.col))
    }

    pub(super) fn range(&self, span: TextRange) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units() {
        let lines = Lines::new("a\r\né𝒳b\n".into());
        assert_eq!(lines.offset(Position::new(1, 3)), 9.into());
        assert_eq!(lines.position(9.into()), Position::new(1, 3));
    }

    #[test]
    fn places_outside_the_text_are_clamped() {
        let lines = Lines::new("a\r\né𝒳b\n".into());
        assert_eq!(lines.offset(Position::new(0, 99)), 1.into());
        assert_eq!(lines.offset(Position::new(1, 2)), 5.into(), "inside a surrogate pair");
        assert_eq!(lines.offset(Position::new(2, 0)), 11.into());
        assert_eq!(lines.offset(Position::new(7, 0)), 11.into());
        assert_eq!(lines.position(99.into()), Position::new(2, 0));
    }
}
