//! The comment that documents a declaration.

use graphlet_syntax::{AstNode, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, ast};
use text_size::TextRange;

/// The comments directly above the declaration of the name at `name`, or else the one after it on its line.
pub(super) fn doc_comment(root: &SyntaxNode, name: TextRange) -> Option<String> {
    let name = root.text_range().contains_range(name).then(|| root.covering_element(name))?;
    let declaration = name.ancestors().find(|node| {
        let kind = node.kind();
        ast::Item::cast(node.clone()).is_some()
            || ast::PatternStmt::cast(node.clone()).is_some()
            || matches!(
                kind,
                SyntaxKind::Attribute
                    | SyntaxKind::EnumItem
                    | SyntaxKind::ParamList
                    | SyntaxKind::Block
            )
    })?;
    if matches!(declaration.kind(), SyntaxKind::ParamList | SyntaxKind::Block) {
        return None;
    }
    let mut comments = above(&declaration);
    if comments.is_empty() {
        comments.extend(after(&declaration));
    }
    let lines: Vec<_> = comments.iter().flat_map(|comment| content(comment.text())).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|text| text.contains(char::is_alphanumeric))
}

fn line_breaks(blank: &SyntaxToken) -> usize {
    blank.text().replace("\r\n", "\n").matches(['\n', '\r']).count()
}

fn above(declaration: &SyntaxNode) -> Vec<SyntaxToken> {
    // A script's definition fills its command.
    let line = declaration.parent().filter(|parent| parent.kind() == SyntaxKind::Command);
    let first = line.as_ref().unwrap_or(declaration).prev_sibling_or_token();
    let (mut comments, mut breaks) = (Vec::new(), 0);
    for element in std::iter::successors(first, SyntaxElement::prev_sibling_or_token) {
        match (element.kind(), element.into_token()) {
            (SyntaxKind::Whitespace, Some(blank)) => breaks += line_breaks(&blank),
            (SyntaxKind::Comment, Some(comment)) if breaks < 2 => {
                comments.push(comment);
                breaks = 0;
            }
            (SyntaxKind::Comment, _) => break,
            // A comment after other code on its line speaks of that code.
            _ if breaks == 0 => {
                comments.pop();
                break;
            }
            _ => break,
        }
    }
    comments.reverse();
    comments
}

fn after(declaration: &SyntaxNode) -> Option<SyntaxToken> {
    let following = std::iter::successors(
        declaration.next_sibling_or_token(),
        SyntaxElement::next_sibling_or_token,
    );
    let is_gap = |token: &SyntaxToken| {
        token.text() == "," || token.kind() == SyntaxKind::Whitespace && line_breaks(token) == 0
    };
    let next = following.map_while(SyntaxElement::into_token).find(|token| !is_gap(token));
    next.filter(|token| token.kind() == SyntaxKind::Comment)
}

/// The lines of a comment without its marks.
fn content(comment: &str) -> impl Iterator<Item = &str> {
    let block = comment.strip_prefix("/*").map(|text| text.trim_end_matches(['*', '/']));
    let marks: &[char] = if block.is_some() { &['*'] } else { &['/', '#'] };
    block
        .unwrap_or(comment)
        .lines()
        .map(move |line| line.trim().trim_start_matches(marks).trim_start())
}
