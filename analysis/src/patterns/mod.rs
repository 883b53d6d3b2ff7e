//! The checker of rules, tests, subpatterns and match classes.
//!
//! A name may be used before it is declared, and a nested rewrite part sees the rewrite parts
//! around it. So all left sides of an item are checked first, and then all its right sides.

pub(crate) mod across;
mod elements;
mod filters;
mod graphlets;
mod heads;
mod left;
mod match_class;
mod right;
mod usages;

use graphlet_syntax::ast;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use self::elements::{Entity, Role, Side};
use self::graphlets::Ends;
pub(crate) use self::heads::{rule, shapes, subpattern};
pub(crate) use self::match_class::match_class;
use crate::body::{BodyCx, LocalScope};
use crate::diagnostics::Code;
use crate::ir::{LocalId, Name, PatternOwner, Type};
use crate::scope::{MatchShape, Scope};

struct PatternCx<'a> {
    cx: BodyCx<'a>,
    /// `None` in a match class.
    owner: Option<PatternOwner>,
    entities: FxHashMap<LocalId, Entity>,
    /// The local of each element declaration, by its range.
    declared: FxHashMap<TextRange, LocalId>,
    /// Those of the rule or subpattern, which are known before the search starts.
    parameters: FxHashSet<LocalId>,
    /// The element that each `typeof`, `copy` and `clone` takes its class from.
    models: FxHashMap<LocalId, LocalId>,
    /// How the pattern at hand and those around it draw their edges, outermost first.
    drawn: Vec<FxHashMap<LocalId, Ends>>,
    /// How many patterns surround the one at hand.
    level: usize,
    /// How many of these are repetitions.
    repetitions: usize,
    /// The rule has `identification` or `dpo`, so a deleted element is never a kept one.
    identifies: bool,
    iterated_count: usize,
    iterated_shapes: Vec<(Name, MatchShape)>,
}

/// What the check of a left side leaves for the check of its right side.
struct Frame {
    syntax: ast::Pattern,
    /// The name or keyword that stands for the pattern in messages.
    head: TextRange,
    names: LocalScope,
    drawn: FxHashMap<LocalId, Ends>,
    nested: NestedFrames,
}

/// In the order of the lists of [`crate::ir::Pattern`].
#[derive(Default)]
struct NestedFrames {
    guards: Vec<Frame>,
    alternatives: Vec<Vec<Frame>>,
    iterateds: Vec<Frame>,
}

impl<'a> PatternCx<'a> {
    fn new(scope: Scope<'a>, package: Option<&str>, owner: Option<PatternOwner>) -> Self {
        Self {
            cx: BodyCx::new(scope, package),
            owner,
            entities: FxHashMap::default(),
            declared: FxHashMap::default(),
            parameters: FxHashSet::default(),
            models: FxHashMap::default(),
            drawn: Vec::new(),
            level: 0,
            repetitions: 0,
            identifies: false,
            iterated_count: 0,
            iterated_shapes: Vec::new(),
        }
    }

    fn report(&mut self, code: &'static Code, range: TextRange, message: impl Into<String>) {
        self.cx.error(code, range, message);
    }

    fn type_of(&self, local: LocalId) -> Type {
        self.cx.local(local).ty.clone()
    }

    fn is_edge(&self, local: LocalId) -> bool {
        matches!(self.cx.local(local).ty, Type::Edge(_))
    }

    /// Whether the local's name or type is in error, so that nothing more is said about it.
    fn is_broken(&self, local: LocalId) -> bool {
        self.cx.local(local).ty == Type::Error
    }

    fn spelt(&self, local: LocalId) -> String {
        spelt(self.cx.local(local))
    }
}

/// A local as messages name it.
fn spelt(local: &crate::ir::Local) -> String {
    match local.ty {
        _ if !local.name.is_empty() => format!("`{}`", local.name),
        Type::Edge(_) => "an anonymous edge".to_owned(),
        _ => "an anonymous node".to_owned(),
    }
}

/// The first word of a node, which marks it in a message better than all its lines.
fn keyword_range(node: &impl ast::AstNode) -> TextRange {
    node.tokens().next().map_or(node.range(), |token| token.text_range())
}
