//! Shell commands. Their ranges count from the start of the command.

use super::{
    AttrId, ClassId, ClassKind, Edit, Expr, Local, Name, Reference, RuleId, SequenceBody,
    SequenceDefinition, SequenceId, Type, ViewSetting,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Quit,
    Help(Option<Name>),
    Echo(String),
    PrintFolder,
    ListFolder,
    ChangeFolder(Name),
    /// `!command`
    System(String),
    Include(Name),
    If(Box<ExprBody>),
    Else,
    EndIf,

    Exec {
        code: Box<SequenceBody>,
        debug: bool,
    },
    Eval {
        code: Box<ExprBody>,
        debug: bool,
    },
    /// `why`: a rule with its arguments, and the variables that those declare.
    WhyNoMatch {
        rule: RuleId,
        args: Vec<Expr>,
        locals: Vec<Local>,
    },
    Define {
        id: SequenceId,
        name: Name,
        definition: Box<SequenceDefinition>,
    },
    Validate {
        check: Validation,
        exit_on_failure: bool,
    },
    Edit(Edit),
    AskFor(Option<(Name, Type)>),
    Show(Show),

    NewGraph {
        file: Name,
        name: Option<Name>,
    },
    /// `add new graph`
    NewSubgraph(Name),
    /// `in`
    EnterSubgraph(Name),
    SelectGraph(Name),
    SelectActions(Name),
    ClearGraph(Option<Name>),
    DeleteGraph(Option<Name>),

    Import {
        files: Vec<Name>,
        add: bool,
    },
    Export {
        file: Name,
        new_graph: bool,
        skip: Vec<(ClassId, AttrId)>,
    },
    Save(Name),
    /// With no `start`, recording is switched over.
    Record {
        file: Name,
        start: Option<bool>,
    },
    FlushRecordings,
    Replay {
        file: Name,
        from: Option<Name>,
        to: Option<Name>,
    },

    ShowGraph,
    DumpGraph(Name),
    View(ViewSetting),
    Debug(DebugCommand),
    Set(Setting),
    /// `custom actions explain`
    Explain(RuleId),
    /// An option of GrGen.NET's compiler or back end that means nothing here.
    NoEffect,
}

/// An expression that stands alone, with the variables that it declares.
#[derive(Clone, Debug, PartialEq)]
pub struct ExprBody {
    pub locals: Vec<Local>,
    pub expr: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Validation {
    /// The connection assertions, and which edges one of them must cover.
    Connections(Strictness),
    Sequence(Box<SequenceBody>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    NoEdge,
    /// Edges whose class has connection assertions.
    SpecifiedEdges,
    AllEdges,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Show {
    Variable(Name),
    Count(ClassFilter),
    Elements(ClassFilter),
    Entity(EntityKind, Reference),
    Attribute(Reference, Name),
    Classes(EntityKind),
    Superclasses(ClassId),
    Subclasses(ClassId),
    /// Here `only` leaves out inherited attributes.
    Attributes(EntityKind, Option<ClassFilter>),
    IsA(EntityKind, Reference, Reference),
    Graphs,
    Actions,
    Backend,
    Profile(Option<RuleId>),
    Layout,
}

/// A class, and unless `only` is set its subclasses too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassFilter {
    pub class: ClassId,
    pub only: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntityKind {
    Node,
    Edge,
    Object,
    Transient,
}

impl EntityKind {
    pub fn of(kind: ClassKind) -> Option<Self> {
        match kind {
            ClassKind::Node => Some(Self::Node),
            ClassKind::Edge(_) => Some(Self::Edge),
            ClassKind::Object => Some(Self::Object),
            ClassKind::Transient => Some(Self::Transient),
            ClassKind::External => None,
        }
    }

    /// As commands spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Edge => "edge",
            Self::Object => "object",
            Self::Transient => "transient object",
        }
    }

    /// The name with its indefinite article.
    pub fn one(self) -> &'static str {
        match self {
            Self::Node => "a node",
            Self::Edge => "an edge",
            Self::Object => "an object",
            Self::Transient => "a transient object",
        }
    }

    /// The class that all others of this kind inherit from.
    pub fn root(self) -> ClassId {
        match self {
            Self::Node => ClassId::NODE,
            Self::Edge => ClassId::AEDGE,
            Self::Object => ClassId::OBJECT,
            Self::Transient => ClassId::TRANSIENT_OBJECT,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    /// With no seed, the clock gives one.
    RandomSeed(Option<i32>),
    /// With no file, the console.
    EmitTo(Option<Name>),
    SilentEdits(bool),
    SilentProgress(bool),
    /// Zero for no limit.
    MaxMatches(usize),
    Assertions(bool),
    Profile(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub enum DebugCommand {
    Enable(bool),
    Watch(Watch),
}

/// `debug on ...`: an event at which the debugger stops, or does not although it would.
#[derive(Clone, Debug, PartialEq)]
pub struct Watch {
    pub event: WatchedEvent,
    pub stops: bool,
    /// Its first local is `this`: the match or the element.
    pub condition: Option<Box<ExprBody>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WatchedEvent {
    /// A call of `Debug::<procedure>` whose message `equals`, `startsWith`, `endsWith` or
    /// `contains` the text.
    Message {
        procedure: Name,
        comparison: Name,
        text: Name,
    },
    Match(RuleId),
    Change(ElementChange, WatchedElements),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementChange {
    New,
    Delete,
    Retype,
    SetAttribute,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WatchedElements {
    Class(ClassFilter),
    Named(Name),
}
