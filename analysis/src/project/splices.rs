//! An `#include` inside a body, which stands for the text of its file.
//!
//! The item is checked with that text in the place of the directive. The text is put on one line,
//! so a run names the line of the `#include` for all that happens in it.

use graphlet_syntax::{GreenNode, Language, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
use text_size::{TextRange, TextSize};

use super::imports::{find_include, path_diagnostic, refusal};
use super::{Project, load};
use crate::body::BodyFacts;
use crate::db::{Db, File};
use crate::diagnostics::codes::files::{SYNTAX, UNREADABLE_FILE};
use crate::diagnostics::{Diagnostic, FileDiagnostic, Target};
use crate::files::FileRange;
use crate::items::{Item, parse};
use crate::scope::Definition;

/// Files that each include the next one twice would fill any memory.
const MAX_SPLICED_BYTES: usize = 1 << 20;

/// An item with its includes done. "Spliced" ranges count in its text.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(super) struct Spliced {
    green: GreenNode,
    /// In the order of the text, which they cover.
    pieces: Vec<Piece>,
    /// The file names in the item's own directives, and where they lead.
    pub(super) links: Vec<(TextRange, File)>,
    /// Files that are not found, and syntax errors. Their ranges are spliced ones.
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// Text that comes from one place.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
struct Piece {
    spliced_start: TextSize,
    /// Its start in the item, or in the file that is included.
    start: TextSize,
    included: Option<Inclusion>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, salsa::SalsaValue)]
struct Inclusion {
    file: File,
    /// The item's own directive that leads there, perhaps through other files.
    directive: TextRange,
}

/// `None` for an item with no `#include` in its body.
pub(super) fn spliced<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
) -> Option<&'db Spliced> {
    Some(splice_item(db, item, root_of(db, project, item)?))
}

/// The tree that the checker sees of an item.
pub(super) fn syntax<'db>(db: &'db dyn Db, project: Project<'db>, item: Item<'db>) -> SyntaxNode {
    spliced(db, project, item).map_or_else(|| item.syntax(db), Spliced::syntax)
}

/// Where a range of an item's checked body lies in the item as it is written.
pub(crate) fn written_range<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
    range: TextRange,
) -> TextRange {
    spliced(db, project, item).map_or(range, |spliced| spliced.written(range))
}

pub(super) fn root_of<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
) -> Option<File> {
    item.has_includes(db).then(|| load(db, project).spliced.get(&item).copied())?
}

/// `root` is the file that the project starts at.
#[salsa::tracked]
pub(super) fn splice_item<'db>(db: &'db dyn Db, item: Item<'db>, root: File) -> Spliced {
    splice(db, item.file(db), root, &item.syntax(db))
}

pub(super) fn splice(db: &dyn Db, file: File, root: File, item: &SyntaxNode) -> Spliced {
    let mut splicer = Splicer {
        db,
        root,
        open: vec![file],
        text: String::new(),
        pieces: Vec::new(),
        links: Vec::new(),
        diagnostics: Vec::new(),
    };
    splicer.add(item, None);
    let Splicer { text, pieces, links, mut diagnostics, .. } = splicer;
    let parse = graphlet_syntax::parse(&text, Language::Rules);
    let errors = parse.errors.iter().map(|error| {
        let hint = "the text of each `#include` counts as part of this declaration";
        Diagnostic::new(SYNTAX, error.range, &error.message).hint(hint)
    });
    diagnostics.extend(errors);
    let tree = parse.syntax().first_child().unwrap_or_else(|| item.clone());
    if parse.errors.is_empty() && tree.text_range().len() < TextSize::of(text.trim_end()) {
        let brace = TextRange::at(tree.text_range().end() - TextSize::of('}'), TextSize::of('}'));
        let message = "an included file cannot end the declaration that includes it";
        diagnostics.push(Diagnostic::new(SYNTAX, brace, message));
    }
    Spliced { green: tree.green().to_owned(), pieces, links, diagnostics }
}

struct Splicer<'db> {
    db: &'db dyn Db,
    root: File,
    /// The chain of files that are being read.
    open: Vec<File>,
    text: String,
    pieces: Vec<Piece>,
    links: Vec<(TextRange, File)>,
    diagnostics: Vec<Diagnostic>,
}

impl Splicer<'_> {
    /// Adds the tokens of the item, or of an included file, whose tree means nothing by itself.
    fn add(&mut self, tree: &SyntaxNode, included: Option<Inclusion>) {
        let text = tree.to_string();
        self.start_piece(0.into(), included);
        let mut directive = None;
        for token in tree.descendants_with_tokens().filter_map(SyntaxElement::into_token) {
            let (range, is_trivia) = (token.text_range(), token.kind().is_trivia());
            if text[range.start().into()..].starts_with("#include") {
                directive = Some((range.start(), self.text.len()));
            }
            if is_trivia && included.is_some() {
                self.text.extend(std::iter::repeat_n(' ', range.len().into()));
            } else {
                self.text.push_str(token.text());
            }
            if token.kind() == SyntaxKind::String
                && let Some((start, spliced_start)) = directive.take()
                && text[TextRange::new(start, range.start())].trim_end() == "#include"
            {
                let blank =
                    |byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' };
                let blanks: String = self.text[spliced_start..].bytes().map(blank).collect();
                self.text.replace_range(spliced_start.., &blanks);
                let directive = included.map_or(range.cover_offset(start), |it| it.directive);
                self.include(&token, directive);
                self.start_piece(range.end(), included);
            }
        }
    }

    fn include(&mut self, name: &SyntaxToken, directive: TextRange) {
        let (db, from) = (self.db, self.open[self.open.len() - 1]);
        let (written, length) = (name.text().trim_matches('"'), name.text_range().len());
        let range = TextRange::at(TextSize::of(&self.text) - length, length);
        let file = match find_include(db, from, self.root, written) {
            Ok(file) => file,
            Err(error) => {
                return self.diagnostics.push(path_diagnostic(db, from, range, written, &error));
            }
        };
        if self.open.len() == 1 {
            self.links.push((name.text_range(), file));
        }
        let too_large = || {
            let message = format!(
                "with `{written}`, this declaration is larger than {} MiB",
                MAX_SPLICED_BYTES >> 20
            );
            let is_too_large = self.text.len() + file.text(db).len() > MAX_SPLICED_BYTES;
            is_too_large.then(|| Diagnostic::new(UNREADABLE_FILE, range, message))
        };
        if let Some(problem) = refusal(db, &self.open, file, range, written).or_else(too_large) {
            return self.diagnostics.push(problem);
        }
        self.open.push(file);
        self.add(&parse(db, file).syntax(), Some(Inclusion { file, directive }));
        self.open.pop();
    }

    fn start_piece(&mut self, start: TextSize, included: Option<Inclusion>) {
        self.pieces.push(Piece { spliced_start: TextSize::of(&self.text), start, included });
    }
}

impl Spliced {
    pub(super) fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// The files that are included, at any depth.
    pub(super) fn files(&self) -> impl Iterator<Item = File> {
        self.pieces.iter().filter_map(|piece| Some(piece.included?.file))
    }

    fn piece_at(&self, offset: TextSize) -> &Piece {
        &self.pieces[self.pieces.partition_point(|piece| piece.spliced_start <= offset) - 1]
    }

    /// The first and the last piece of a spliced range.
    fn ends(&self, range: TextRange) -> [&Piece; 2] {
        let last = range.end().checked_sub(1.into()).unwrap_or_default().max(range.start());
        [range.start(), last].map(|offset| self.piece_at(offset))
    }

    /// What is included lies at the start of its directive, and takes no room.
    fn written(&self, range: TextRange) -> TextRange {
        let written = |piece: &Piece, offset| match piece.included {
            Some(Inclusion { directive, .. }) => directive.start(),
            None => piece.start + (offset - piece.spliced_start),
        };
        let [first, last] = self.ends(range);
        let start = written(first, range.start());
        TextRange::new(start, written(last, range.end()).max(start))
    }

    /// Moves the facts to the text as it is written. The diagnostics are left to [`Self::place`].
    pub(super) fn unsplice(&self, facts: &mut BodyFacts) {
        let BodyFacts { references, writes, types, locals, completion, diagnostics: _ } = facts;
        let names = references.iter_mut().flat_map(|(range, definition)| match definition {
            Definition::Part(declared) => vec![range, declared],
            _ => vec![range],
        });
        let ranges = names
            .chain(writes)
            .chain(types.iter_mut().map(|(range, _)| range))
            .chain(locals.iter_mut().map(|(local, _)| &mut local.loc))
            .chain(completion.iter_mut().map(|it| &mut it.range));
        ranges.for_each(|range| *range = self.written(*range));
    }

    /// Places a diagnostic with spliced ranges in the file that its text comes from.
    pub(super) fn place(
        &self,
        db: &dyn Db,
        item: Item,
        diagnostic: &Diagnostic,
        locate: impl Fn(&Definition) -> Option<FileRange>,
    ) -> FileDiagnostic {
        let in_item = |range: TextRange| FileRange {
            path: item.file(db).path(db).clone(),
            range: range + item.start(db),
        };
        let source = |range: TextRange| {
            let piece = self.piece_at(range.start());
            let Some(Inclusion { file, .. }) = piece.included else {
                return in_item(self.written(range));
            };
            let start = piece.start + (range.start() - piece.spliced_start);
            let is_whole = std::ptr::eq(piece, self.ends(range)[1]);
            let length = if is_whole { range.len() } else { 0.into() };
            FileRange { path: file.path(db).clone(), range: TextRange::at(start, length) }
        };
        let (mut moved, place) = (diagnostic.clone(), source(diagnostic.range));
        moved.range = place.range;
        for (target, _) in &mut moved.labels {
            if let Target::Range(range) = *target {
                *target = source(range).into();
            }
        }
        moved.fixes.retain_mut(|fix| {
            fix.edits.iter_mut().all(|edit| {
                let (length, edited) = (edit.range.len(), source(edit.range));
                edit.range = edited.range;
                edited.path == place.path && edited.range.len() == length
            })
        });
        if let Some(Inclusion { directive, .. }) = self.piece_at(diagnostic.range.start()).included
        {
            moved = moved.label(in_item(directive), "included here");
        }
        moved.place(&place.path, 0.into(), locate)
    }
}
