//! Turns an edge round, where that ends a complaint about it.

use graphlet_syntax::{AstNode, SyntaxNode, ast};

use super::QuickFix;
use crate::FileDiagnostic;
use crate::body::BodyFacts;
use crate::db::{Db, File};
use crate::diagnostics::codes::{ecore, rules};
use crate::ide::units::{is_ecore, is_script};
use crate::items::{item_at, language};
use crate::project;

pub(super) fn fix(db: &dyn Db, file: File, diagnostic: &FileDiagnostic) -> Option<QuickFix> {
    let is_about_ends = diagnostic.code == rules::CONFLICTING_ENDS || ecore::ALL.contains(&diagnostic.code);
    if !is_about_ends || !diagnostic.fixes.is_empty() || is_script(db, file) || is_ecore(db, file) {
        return None;
    }
    let (project, item) = (project::project_of(db, file), item_at(db, file, diagnostic.range.start())?);
    let (root, start) = (item.syntax(db), item.start(db));
    let complaints = |facts: &BodyFacts| facts.diagnostics.iter().filter(|it| it.code == diagnostic.code).count();
    let before = complaints(project::facts(db, project, item));
    let edges = root.descendants().filter_map(ast::GraphletEdge::cast);
    edges.filter(|edge| (edge.range() + start).intersect(diagnostic.range).is_some()).find_map(|edge| {
        let turned = reversed(&edge)?;
        let mut text = root.to_string();
        text.replace_range(std::ops::Range::<usize>::from(edge.range()), &turned);
        let edited = graphlet_syntax::parse(&text, language(db, file)).items().next()?;
        let after = project::recheck(db, project, item, &SyntaxNode::new_root(edited.syntax().green().to_owned().into()));
        (complaints(&after) < before)
            .then(|| QuickFix::single(db, format!("Reverse the edge: `{turned}`"), file, edge.range() + start, &turned))
    })
}

fn reversed(edge: &ast::GraphletEdge) -> Option<String> {
    let text = edge.syntax().to_string();
    match edge.direction() {
        ast::Direction::Forward => Some(format!("<{}", text.strip_suffix('>').filter(|it| it.starts_with('-'))?)),
        ast::Direction::Backward => Some(format!("{}>", text.strip_prefix('<').filter(|it| it.ends_with('-'))?)),
        _ => None,
    }
}
