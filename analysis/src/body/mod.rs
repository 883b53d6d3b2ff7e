//! The context in which one body is checked, and the checker of its expressions and statements.
//!
//! Patterns and sequences add their own methods to [`BodyCx`]. A check never fails: it reports,
//! and gives something of [`Type::Error`], about which nothing more is said.

mod access;
mod assignments;
mod auto;
mod builtin_calls;
mod callees;
mod calls;
mod constructors;
mod conversions;
mod effects;
mod exprs;
mod facts;
mod fold;
mod indices;
mod lambdas;
mod literals;
mod locals;
mod loops;
mod names;
mod operators;
mod overloads;
mod routines;
mod shapes;
mod stmts;
mod targets;
mod types;
mod values;

pub(crate) use self::calls::{Call, counted};
pub(crate) use self::facts::{BodyFacts, COMPLETION_MARKER, Candidates, Completion};
use self::locals::Locals;
pub(crate) use self::locals::{LocalKind, LocalScope};
pub(crate) use self::routines::routine;
pub(crate) use self::types::ClassWanted;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{self, Loc, Model, Name, Type};
use crate::scope::{Definition, Scope};

/// The kind of code being checked, which decides what it may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Region {
    /// Evaluated during the search, when `def` variables have no value yet.
    Condition,
    /// The initial value of a pattern's `def` variable, which precedes the matches of iterateds.
    DefInit,
    Yield,
    /// Everything in a rewrite part but `exec`, and the `return` of a test.
    Eval,
    Function,
    Procedure,
    /// A procedure in a class, which knows no rules.
    ProcedureMethod,
    Filter,
    /// Enum values and initial values of attributes.
    Constant,
    /// Sequences, in rule files and scripts: nothing is converted, and globals are dynamic.
    Sequence,
}

pub(crate) struct BodyCx<'a> {
    pub(crate) scope: Scope<'a>,
    /// The package that holds the body.
    pub(crate) package: Option<Name>,
    region: Region,
    is_script: bool,
    locals: Locals,
    facts: BodyFacts,
    /// The type that the expression at hand should have.
    expected: Option<Type>,
    /// What `return` must give, in a function, procedure or filter.
    returns: Option<Vec<Type>>,
    in_loop: bool,
    in_switch: bool,
}

impl<'a> BodyCx<'a> {
    /// A context for a model or rule file. It starts in [`Region::Condition`].
    pub(crate) fn new(scope: Scope<'a>, package: Option<&str>) -> Self {
        Self {
            scope,
            package: package.map(Name::from),
            region: Region::Condition,
            is_script: false,
            locals: Locals::default(),
            facts: BodyFacts::default(),
            expected: None,
            returns: None,
            in_loop: false,
            in_switch: false,
        }
    }

    /// A context for one command of a script.
    pub(crate) fn for_script(scope: Scope<'a>) -> Self {
        Self { region: Region::Sequence, is_script: true, ..Self::new(scope, None) }
    }

    pub(crate) fn finish(mut self) -> (Vec<ir::Local>, BodyFacts) {
        let (locals, kinds) = self.locals.finish();
        self.facts.locals = locals.iter().cloned().zip(kinds).collect();
        (locals, self.facts)
    }

    pub(crate) fn model(&self) -> &'a Model {
        &self.scope.globals().model
    }

    pub(crate) fn is_script(&self) -> bool {
        self.is_script
    }

    fn in_sequence(&self) -> bool {
        self.region == Region::Sequence
    }

    pub(crate) fn with_region<T>(
        &mut self,
        region: Region,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.region, region);
        let result = check(self);
        self.region = outer;
        result
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.facts.diagnostics.push(diagnostic);
    }

    /// Reports with no label or hint.
    pub(crate) fn error(&mut self, code: &'static Code, range: Loc, message: impl Into<String>) {
        self.report(Diagnostic::new(code, range, message));
    }

    /// Notes what the name at `range` stands for.
    pub(crate) fn record(&mut self, range: Loc, definition: Definition) {
        self.facts.references.push((range, definition));
    }

    /// A type as the user would write it.
    pub(crate) fn show(&self, ty: &Type) -> String {
        self.scope.type_name(ty)
    }
}
