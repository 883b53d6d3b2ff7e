//! The global names that bodies resolve against.
//!
//! Nothing here holds a position, so an edit that changes no declaration leaves it equal.

mod declaring;
mod definition;
mod globals;
mod shapes;
mod signature;

use std::ops::Deref;

pub(crate) use self::definition::Definition;
pub(crate) use self::globals::{Globals, Namespace, package_of, qualify};
pub(crate) use self::shapes::{
    GeneratedFilter, GeneratedFilterKind, MatchMember, MatchShape, PatternShapes, ShapeSource,
};
pub(crate) use self::signature::{
    CallableKind, CallableSignature, MatchClassSignature, Param, RuleSignature, Signature,
    SubpatternSignature,
};
use crate::ir::{MatchType, Name, PatternOwner};

/// The [`Globals`], and the members of match types. The latter come from the bodies of rules, so
/// they are fetched on demand: only a body that looks into a match depends on that rule's text.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    globals: &'a Globals,
    shapes: Option<&'a dyn ShapeSource>,
}

impl<'a> Scope<'a> {
    pub(crate) fn new(globals: &'a Globals, shapes: &'a dyn ShapeSource) -> Self {
        Self { globals, shapes: Some(shapes) }
    }

    /// A scope for declarations, in which every match type of a rule exists and is empty.
    pub(crate) fn without_bodies(globals: &'a Globals) -> Self {
        Self { globals, shapes: None }
    }

    pub(crate) fn globals(self) -> &'a Globals {
        self.globals
    }

    /// The members and declared filters of a match type. `None` if it names no iterated.
    pub(crate) fn match_shape(self, ty: &MatchType) -> Option<&'a MatchShape> {
        static EMPTY: MatchShape = MatchShape { members: Vec::new(), filters: Vec::new() };
        match (ty, self.shapes) {
            (MatchType::Class(id), _) => Some(&self.globals.match_class(*id).shape),
            (_, None) => Some(&EMPTY),
            (MatchType::Rule(id), Some(shapes)) => Some(&shapes.of(PatternOwner::Rule(*id)).own),
            (MatchType::Iterated(owner, name), Some(_)) => {
                self.iterateds(*owner).iter().find(|(it, _)| it == name).map(|(_, shape)| shape)
            }
        }
    }

    /// The named iterateds of a rule or subpattern.
    pub(crate) fn iterateds(self, owner: PatternOwner) -> &'a [(Name, MatchShape)] {
        self.shapes.map_or(&[], |shapes| &shapes.of(owner).iterateds)
    }
}

impl Deref for Scope<'_> {
    type Target = Globals;

    fn deref(&self) -> &Globals {
        self.globals
    }
}
