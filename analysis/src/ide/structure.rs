//! Folding and growing the selection, which need only the syntax.

use std::path::Path;

use graphlet_syntax::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
use text_size::{TextRange, TextSize};

use crate::db::{Db, File};
use crate::files::FileKind;
use crate::items::parse;
use crate::{Cancelled, Snapshot};

/// A larger script is graph data, which has no structure worth a tree.
const MAX_SCRIPT_BYTES: usize = 1 << 20;

/// A range that can be folded, if it spans several lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FoldKind {
    /// Ends with a closing bracket, `else` or `endif`, whose line stays in sight.
    Block,
    /// A command that is continued over lines.
    Command,
    Comment,
    Directives,
}

impl Snapshot {
    /// In source order. `None` for a file that is not in one of the three languages.
    pub fn folds(&self, path: &Path) -> Result<Option<Vec<Fold>>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let mut folds = folds(&tree(db, file)?);
            folds.retain(|fold| file.text(db)[fold.range].contains(['\n', '\r']));
            folds.sort_by_key(|fold| (fold.range.start(), std::cmp::Reverse(fold.range.end())));
            Some(folds)
        })
    }

    /// Ever larger ranges around `offset`.
    pub fn selections(&self, path: &Path, offset: TextSize) -> Result<Vec<TextRange>, Cancelled> {
        self.with_db(|db| {
            let root =
                tree(db, db.file(path)).filter(|it| it.text_range().contains_inclusive(offset));
            let tokens = root.into_iter().flat_map(|root| root.token_at_offset(offset));
            let is_word = |token: &SyntaxToken| token.text().starts_with(char::is_alphanumeric);
            let best = tokens.max_by_key(|it| (is_word(it), it.kind() != SyntaxKind::Whitespace));
            let Some(token) = best else { return Vec::new() };
            let own = (token.kind() != SyntaxKind::Whitespace).then(|| token.text_range());
            let around = token.parent_ancestors().map(|node| node.text_range());
            let mut ranges: Vec<TextRange> = own.into_iter().chain(around).collect();
            ranges.dedup();
            ranges
        })
    }
}

pub(super) fn tree(db: &dyn Db, file: File) -> Option<SyntaxNode> {
    let has_tree = match FileKind::of(file.path(db))? {
        FileKind::Ecore => false,
        FileKind::Script | FileKind::IncludedScript => file.text(db).len() <= MAX_SCRIPT_BYTES,
        FileKind::Model | FileKind::Rules | FileKind::IncludedRules => true,
    };
    has_tree.then(|| parse(db, file).syntax())
}

fn folds(root: &SyntaxNode) -> Vec<Fold> {
    let mut folds = Vec::new();
    for node in root.descendants() {
        folds.extend(bracketed(&node));
        folds.extend(runs(&node, FoldKind::Comment, |part| part.kind() == SyntaxKind::Comment));
    }
    let is_directive =
        |it: &SyntaxElement| matches!(it.kind(), SyntaxKind::Using | SyntaxKind::Include);
    folds.extend(runs(root, FoldKind::Directives, is_directive));

    let mut open_branches = Vec::new();
    for command in root.children().filter(|node| node.kind() == SyntaxKind::Command) {
        let range = command.text_range();
        folds.push(Fold { range, kind: FoldKind::Command });
        let Some(keyword) = command.first_token() else { continue };
        if let "else" | "endif" = keyword.text() {
            let branch = open_branches.pop().map(|start| range.cover(start));
            folds.extend(branch.map(|range| Fold { range, kind: FoldKind::Block }));
        }
        if let "if" | "else" = keyword.text() {
            open_branches.push(range);
        }
    }
    folds
}

/// The node's own pairs of braces, and its list of parameters or arguments.
fn bracketed(node: &SyntaxNode) -> Vec<Fold> {
    let is_list = matches!(node.kind(), SyntaxKind::ParamList | SyntaxKind::ArgList);
    let mut ranges: Vec<TextRange> = is_list.then(|| node.text_range()).into_iter().collect();
    let mut open = Vec::new();
    for token in node.children_with_tokens().filter_map(SyntaxElement::into_token) {
        match token.text() {
            "{" => open.push(token.text_range()),
            "}" => ranges.extend(open.pop().map(|start| start.cover(token.text_range()))),
            _ => {}
        }
    }
    ranges.into_iter().map(|range| Fold { range, kind: FoldKind::Block }).collect()
}

/// Children of one sort that follow each other, each at the start of a line, with no blank line.
fn runs(parent: &SyntaxNode, kind: FoldKind, is_member: fn(&SyntaxElement) -> bool) -> Vec<Fold> {
    let mut runs: Vec<Fold> = Vec::new();
    let mut is_in_run = false;
    let mut line_ends = usize::from(parent.parent().is_none());
    for child in parent.children_with_tokens() {
        if let Some(blank) = child.as_token().filter(|token| token.text().trim().is_empty()) {
            line_ends += blank.text().matches('\n').count();
            continue;
        }
        let continues = is_in_run && line_ends == 1;
        is_in_run = line_ends > 0 && is_member(&child);
        line_ends = 0;
        match runs.last_mut() {
            _ if !is_in_run => {}
            Some(run) if continues => run.range = run.range.cover(child.text_range()),
            _ => runs.push(Fold { range: child.text_range(), kind }),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    fn folds(fixture: &str) -> String {
        let Fixture { analysis, path, .. } = Fixture::new(fixture);
        let text = analysis.text(&path).unwrap().unwrap();
        let folds = analysis.folds(&path).unwrap().unwrap();
        folds.iter().map(|fold| format!("{:?} {:?}\n", fold.kind, &text[fold.range])).collect()
    }

    #[test]
    fn blocks_lists_and_comments_fold() {
        let rules = "/* a\nb */\n\n// alone\ntest t(a:Node,\nb:Node) { // after code\n// c\n// d\nif { true; }\n}";
        expect![[r#"
            Comment "/* a\nb */"
            Block "(a:Node,\nb:Node)"
            Block "{ // after code\n// c\n// d\nif { true; }\n}"
            Comment "// c\n// d"
        "#]]
        .assert_eq(&folds(rules));
    }

    #[test]
    fn branches_comments_and_continued_commands_fold() {
        let script = "//- /s.grs\n# a\n# b\nif true\nexec a \\\n& b\nelse\nquit\nendif\n";
        expect![[r##"
            Comment "# a\n# b"
            Block "if true\nexec a \\\n& b\nelse"
            Command "exec a \\\n& b"
            Block "else\nquit\nendif"
        "##]]
        .assert_eq(&folds(script));
    }

    #[test]
    fn the_selection_starts_at_the_word_beside_the_cursor() {
        let Fixture { analysis, path, offset } = Fixture::new("test t { a:Node -e$0:Edge-> a; }");
        let text = analysis.text(&path).unwrap().unwrap();
        let ranges = analysis.selections(&path, offset).unwrap();
        let texts: Vec<_> = ranges.iter().take(4).map(|&range| &text[range]).collect();
        assert_eq!(texts, ["e", "e:Edge", "-e:Edge->", "a:Node -e:Edge-> a;"]);
    }
}
