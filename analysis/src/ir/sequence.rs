//! Sequences, which control the application of rules.

use super::{
    AccumulateOp, CallableId, Combine, Expr, Iteration, Lambda, Loc, Local, LocalId, MatchType,
    Name, RuleId, SequenceId, Stmt, Target, Type,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Sequence {
    pub kind: SequenceKind,
    pub loc: Loc,
}

/// A sequence that stands alone, as in a script's `exec` line.
#[derive(Clone, Debug, PartialEq)]
pub struct SequenceBody {
    pub locals: Vec<Local>,
    pub sequence: Sequence,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SequenceKind {
    Constant(bool),
    /// Fails only if there is a `result` and it has its type's default value.
    Compute {
        statements: Vec<Stmt>,
        result: Option<Expr>,
    },
    /// A sequence after statements that the user did not write.
    Prepared(Vec<Stmt>, Box<Sequence>),
    /// `x = $%(T)`: asks the user for a value.
    Ask(Target, Type),
    Rule(Box<RuleApplication>),
    Call(Box<SequenceCall>),
    /// `%` in a script, before anything but a rule: a debugger stops.
    Marked(Box<Sequence>),
    Not(Box<Sequence>),
    /// Operands that group to the left.
    Chain(Box<Sequence>, Vec<Link>),
    /// `$&(a, b, c)`
    AnyOrder(Connective, Vec<Sequence>),
    /// `$.(1.0 a, 2.0 b)`
    Weighted(Vec<(f64, Sequence)>),
    Repeat(Box<Sequence>, Box<Repetitions>),
    /// `s => x` and its kin, which succeed whatever `s` gives.
    Store(Box<Sequence>, Combine, Box<Target>),
    If {
        condition: Box<Sequence>,
        then: Box<Sequence>,
        otherwise: Option<Box<Sequence>>,
    },
    /// Runs to the end, and fails if any round failed.
    For(Box<Iteration>, Box<Sequence>),
    /// `[[r, s]]`: each output receives an array.
    MultiRule(RuleGroup),
    /// `[for{r; s}]` and `[[for{r; s}, ...]]`: succeeds if any continuation did.
    Prefixed(RuleGroup),
    /// `<<...>>`: tries match after match, each followed by its rule's continuation or else by the
    /// shared one, and undoes those that fail.
    Backtrack(RuleGroup, Option<Box<Sequence>>),
    /// `{<r, [s]>}`: matches all the rules before it rewrites any.
    SomeOf(SetChoice, Vec<RuleApplication>),
    Transaction {
        body: Box<Sequence>,
        /// Whether a rollback takes its rewrites off the count, as it does in a script but not in a
        /// rule file.
        uncounts: bool,
    },
    /// `/ s /`: its changes outlast a rollback.
    Pause(Box<Sequence>),
    InGraph(Box<Expr>, Box<Sequence>),
    Parallel(Vec<ParallelTask>, Vec<Target>),
    /// One task for each entry of the arrays that `graph` and `value` give. The target receives an
    /// array of the results.
    ParallelArray(Box<ParallelTask>, Option<Box<Target>>),
    /// Stands for a sequence with a reported error. It never reaches the engine.
    Error,
}

/// An operand, and what joins it to all those before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub connective: Connective,
    /// `a $& b`: chance decides which side runs first.
    pub is_random: bool,
    pub operand: Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// `<;`
    ThenLeft,
    /// `;>`
    ThenRight,
    LazyOr,
    LazyAnd,
    Or,
    Xor,
    And,
}

/// The loop stops at the first failure or after `max` rounds, and fails with fewer than `min`.
#[derive(Clone, Debug, PartialEq)]
pub enum Repetitions {
    /// `[n]`
    Exactly(Expr),
    Between {
        min: Expr,
        max: Option<Expr>,
    },
}

/// A rule with its arguments: what is needed to find its matches.
#[derive(Clone, Debug, PartialEq)]
pub struct RuleCall {
    pub rule: RuleId,
    pub args: Vec<Expr>,
    pub filters: Vec<FilterCall>,
    /// Empty if the results are dropped.
    pub outputs: Vec<Target>,
    /// The types that the rule declares for its results.
    pub returns: Vec<Type>,
    /// `?`: nothing is rewritten.
    pub test_only: bool,
    /// `%` in a script: the matches are printed, and a debugger stops.
    pub marked: bool,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RuleApplication {
    pub call: RuleCall,
    pub selection: Selection,
}

/// The matches that are rewritten. With all but `First`, each output receives an array.
#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    First,
    /// `[r]`, or `count[r] => target`.
    All {
        count: Option<Target>,
    },
    /// `$min,max[r]`. It needs `min` matches, or one, and rewrites up to `max`, or all.
    Random {
        min: Option<Expr>,
        max: Option<Expr>,
    },
}

/// Rules whose matches form one list: rule after rule, until a filter reorders them.
#[derive(Clone, Debug, PartialEq)]
pub struct RuleGroup {
    pub rules: Vec<GroupedRule>,
    /// Filters of match classes.
    pub filters: Vec<FilterCall>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GroupedRule {
    pub call: RuleCall,
    /// Runs after each rewrite.
    pub continuation: Option<Sequence>,
}

/// Which of a set's rules that have matched are rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetChoice {
    All,
    /// One at random, where a `[r]` has one chance for each match, as in a script.
    OneRule,
    /// One at random, where each match of a `$[r]` is a choice of its own, as in a rule file.
    OneMatch,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SequenceCall {
    /// The ids of a script's own definitions follow those of the program.
    pub sequence: SequenceId,
    pub args: Vec<Expr>,
    /// Assigned on success. Empty if the results are dropped.
    pub outputs: Vec<Target>,
}

/// `in graph, value { body }`
#[derive(Clone, Debug, PartialEq)]
pub struct ParallelTask {
    pub graph: Expr,
    pub value: Option<(LocalId, Expr)>,
    pub body: Sequence,
}

/// An expression that matches rules.
#[derive(Clone, Debug, PartialEq)]
pub enum SequenceQuery {
    /// `[?r]` and `[?[r, s]\<class C>]`: an array of matches.
    Matches(RuleGroup),
    /// `[:for{r; s}:]`: for each match a rewritten copy of the graph, if `s` succeeds in it.
    Mapping(RuleGroup),
}

/// A filter applied to the matches of a rule, an iterated or a match class.
#[derive(Clone, Debug, PartialEq)]
pub struct FilterCall {
    pub filter: Filter,
    pub matches: MatchType,
    pub loc: Loc,
}

/// A `Name` is that of a member of the matches.
#[derive(Clone, Debug, PartialEq)]
pub enum Filter {
    /// `keepFirst`, `removeLastFraction` and their kin. A `double` amount is a fraction.
    Slice {
        keep: bool,
        end: ListEnd,
        amount: Expr,
    },
    Order {
        descending: bool,
        members: Vec<Name>,
    },
    Group(Name),
    KeepSameAs(ListEnd, Name),
    KeepOneForEach {
        key: Name,
        accumulate: Option<(Name, AccumulateOp)>,
    },
    /// `auto`: keeps one of the matches that cover the same elements.
    Symmetry,
    /// A filter function, which takes the array of matches before these arguments.
    Function(CallableId, Vec<Expr>),
    Assign(Name, Box<Lambda>),
    RemoveIf(Box<Lambda>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEnd {
    First,
    Last,
}
