//! Turns an edge round, where that ends a complaint about it.

use graphlet_syntax::{AstNode, Language, ast};

use super::QuickFix;
use crate::FileDiagnostic;
use crate::body::BodyFacts;
use crate::db::{Db, File};
use crate::diagnostics::codes::ecore::REVERSED_REFERENCE;
use crate::diagnostics::codes::rules::CONFLICTING_ENDS;
use crate::items::{Item, item_at};
use crate::project;

pub(super) fn fix(db: &dyn Db, file: File, diagnostic: &FileDiagnostic) -> Option<QuickFix> {
    if ![REVERSED_REFERENCE, CONFLICTING_ENDS].contains(&diagnostic.code) {
        return None;
    }
    let item = item_at(db, file, diagnostic.range.start())?;
    let range = |edge: &ast::GraphletEdge| edge.range() + item.start(db);
    let mut edges = item.syntax(db).descendants().filter_map(ast::GraphletEdge::cast);
    let edge = edges
        .find(|edge| range(edge).intersect(diagnostic.range).is_some_and(|it| !it.is_empty()))?;
    let turned = reversed(&edge)?;
    let helps =
        diagnostic.code == REVERSED_REFERENCE || settles_conflict(db, item, &edge, &turned)?;
    helps.then(|| {
        QuickFix::single(db, format!("Reverse the edge: `{turned}`"), file, range(&edge), &turned)
    })
}

/// Whether the item has fewer conflicting ends with `turned` in place of `edge`.
fn settles_conflict(
    db: &dyn Db,
    item: Item,
    edge: &ast::GraphletEdge,
    turned: &str,
) -> Option<bool> {
    let project = project::project_of(db, item.file(db));
    let conflicts = |facts: &BodyFacts| {
        facts.diagnostics.iter().filter(|it| it.code == CONFLICTING_ENDS).count()
    };
    let mut text = item.syntax(db).to_string();
    text.replace_range(std::ops::Range::<usize>::from(edge.range()), turned);
    let edited =
        graphlet_syntax::parse(&text, Language::Rules).items().next()?.syntax().clone_subtree();
    Some(
        conflicts(&project::recheck(db, project, item, &edited))
            < conflicts(project::facts(db, project, item)),
    )
}

fn reversed(edge: &ast::GraphletEdge) -> Option<String> {
    let text = edge.syntax().to_string();
    match edge.direction() {
        ast::Direction::Forward => {
            Some(format!("<{}", text.strip_suffix('>').filter(|it| it.starts_with('-'))?))
        }
        ast::Direction::Backward => {
            Some(format!("{}>", text.strip_prefix('<').filter(|it| it.ends_with('-'))?))
        }
        _ => None,
    }
}
