//! The steps of a search. They hold no code and no value, so threads can share them.

use std::sync::Arc;

use graphlet_analysis::ir::{ClassId, Name};

use crate::fault::{Fault, Place};
use crate::graph::{ClassFilter, Elem, Index, Side};
use crate::machine::Slot;
use crate::rules::problem::{Comparison, Isolation, Term, VarId};

/// A search keeps its state in registers. The first ones hold the elements of its variables.
pub(in crate::rules) type Register = usize;

/// The registers that a step with a choice keeps its position in.
pub(in crate::rules) const CURSOR_SIZE: usize = 3;

/// The registers that a [`Bridge`] keeps its knowledge in.
pub(in crate::rules) const BRIDGE_MEMORY: usize = 7;

pub(in crate::rules) enum Step {
    Lookup(Lookup),
    Follow(Follow),
    Ends(Ends),
    Compare(Box<Comparison<Register>>),
    Inlined(Inlined),
    Recheck(Recheck),
    Unseen(Unseen),
    Bridge(Bridge),
    Given(Vec<Given>),
    Computed(Computed),
    Check(Check),
}

/// Takes each element of these classes.
#[derive(Clone)]
pub(in crate::rules) struct Lookup {
    pub(in crate::rules) classes: Box<[ClassId]>,
    pub(in crate::rules) bind: Bind,
    /// Whether later steps go on to the element's neighbours, so that fetching those ahead pays.
    pub(in crate::rules) scouts: bool,
    pub(in crate::rules) cursor: Register,
}

/// Walks a node's rings, and takes or compares each edge's far end.
#[derive(Clone)]
pub(in crate::rules) struct Follow {
    pub(in crate::rules) from: Register,
    pub(in crate::rules) sides: &'static [Side],
    pub(in crate::rules) edge: Bind,
    pub(in crate::rules) filter: ClassFilter,
    pub(in crate::rules) far: End,
    /// Whether it may walk the far end's ring instead, if that is shorter.
    pub(in crate::rules) any_order: bool,
    pub(in crate::rules) cursor: Register,
}

/// Takes or compares the ends of a bound edge.
#[derive(Clone)]
pub(in crate::rules) struct Ends {
    pub(in crate::rules) edge: Register,
    pub(in crate::rules) ends: [End; 2],
    pub(in crate::rules) either_way: bool,
    /// None if the two ways round cannot give different matches.
    pub(in crate::rules) cursor: Option<Register>,
}

/// Patterns that run no code, searched in the registers of the pattern around them.
pub(in crate::rules) struct Inlined {
    /// The step passes if one of them matches, or with `negative` if none does.
    pub(in crate::rules) cases: Box<[Vec<Step>]>,
    pub(in crate::rules) negative: bool,
    /// The check that it stands for. Without one, it only spares a nested part a hopeless try.
    pub(in crate::rules) check: Option<usize>,
}

/// Tests an element of the enclosing pattern for what an inlined one asks of it.
#[derive(Clone)]
pub(in crate::rules) struct Recheck {
    pub(in crate::rules) bind: Bind,
    /// A lately deleted element still matches, unless it is an edge whose ends count.
    pub(in crate::rules) is_linked: bool,
}

/// Passes once for each combination of `registers`, which witnesses may reach many times.
#[derive(Clone)]
pub(in crate::rules) struct Unseen {
    pub(in crate::rules) registers: Box<[Register]>,
    /// Those of which no combination comes twice. When they change, all is new again.
    pub(in crate::rules) scope: Box<[Register]>,
}

/// Fails early for most nodes that the next steps cannot join to the anchor. The anchor changes less
/// often, so what lies around it is worked out once for many nodes. The order of matches stays.
#[derive(Clone)]
pub(in crate::rules) struct Bridge {
    pub(in crate::rules) anchor: Register,
    pub(in crate::rules) node: Register,
    /// From the anchor on.
    pub(in crate::rules) hops: Box<[Hop]>,
    pub(in crate::rules) memory: Register,
}

#[derive(Clone)]
pub(in crate::rules) struct Hop {
    pub(in crate::rules) sides: &'static [Side],
    pub(in crate::rules) accepts: Arc<[bool]>,
    pub(in crate::rules) filter: ClassFilter,
}

/// Takes an element from the frame.
#[derive(Clone)]
pub(in crate::rules) struct Given {
    pub(in crate::rules) slot: Slot,
    pub(in crate::rules) check: Recheck,
    /// The parameter to blame, if null is a fault.
    pub(in crate::rules) required: Option<Box<(Name, Place)>>,
}

/// Takes each candidate of a storage, an index or an expression.
pub(in crate::rules) struct Computed {
    /// One of the problem's keys, in place of the variable's own supply.
    pub(in crate::rules) key: Option<usize>,
    pub(in crate::rules) inputs: Box<[Exposure]>,
    pub(in crate::rules) check: Recheck,
}

/// Runs one of the problem's checks.
pub(in crate::rules) struct Check {
    pub(in crate::rules) inputs: Box<[Exposure]>,
    pub(in crate::rules) id: usize,
}

/// Puts a register's element into the frame, where code can see it.
#[derive(Clone, Copy)]
pub(in crate::rules) struct Exposure {
    pub(in crate::rules) register: Register,
    pub(in crate::rules) slot: Slot,
    pub(in crate::rules) is_edge: bool,
}

/// What an element must satisfy to be bound to a variable.
#[derive(Clone)]
pub(in crate::rules) struct Bind {
    pub(in crate::rules) register: Register,
    pub(in crate::rules) accepts: Arc<[bool]>,
    /// False if the next two rule out nothing, as is common.
    pub(in crate::rules) has_rivals: bool,
    pub(in crate::rules) distinct: Arc<[Register]>,
    pub(in crate::rules) isolation: Option<Box<Isolation>>,
}

#[derive(Clone)]
#[repr(u8)]
pub(in crate::rules) enum End {
    Any,
    Is(Register),
    Takes(Bind),
}

/// A ring that a search turns past its match when it stops there.
pub(in crate::rules) enum Turn {
    Class(VarId),
    /// The cursor tells at which side the edge was found.
    Edges {
        edge: VarId,
        cursor: Register,
    },
}

impl Given {
    #[cold]
    pub(in crate::rules) fn accept_null(&self) -> Result<(), Fault> {
        let Some((name, place)) = self.required.as_deref() else { return Ok(()) };
        let message = format!(
            "the argument for `{name}` is null or has been deleted; with `<null>` it would be searched"
        );
        Err(Fault::new(message).at(place))
    }
}

impl Bind {
    #[inline(always)]
    pub(in crate::rules) fn accepts_class_of(&self, elem: Elem) -> bool {
        self.accepts.get(elem.class().index()) == Some(&true)
    }

    /// Whether no variable that must differ has the element.
    #[inline(always)]
    pub(in crate::rules) fn is_apart(&self, index: Index, registers: &[u32]) -> bool {
        // The compiler leaves `all` out of line in the larger callers.
        for &other in &*self.distinct {
            if registers[other] == index {
                return false;
            }
        }
        true
    }
}

impl Step {
    pub(in crate::rules) fn has_choice(&self) -> bool {
        match self {
            Step::Lookup(_) | Step::Follow(_) | Step::Computed(_) => true,
            Step::Ends(ends) => ends.cursor.is_some(),
            _ => false,
        }
    }

    /// Whether it may go from a bound element to its neighbours.
    pub(super) fn is_walk(&self) -> bool {
        matches!(self, Step::Follow(_) | Step::Ends(_) | Step::Check(_))
    }

    /// Whether it needs nothing but the graph and the numbers in the frame.
    pub(in crate::rules) fn is_shareable(&self) -> bool {
        !self.any(&|step| matches!(step, Step::Given(_) | Step::Computed(_) | Step::Check(_)))
    }

    pub(in crate::rules) fn reads_frame(&self) -> bool {
        let is_variable = |term: &Term<_>| matches!(term, Term::Variable(_));
        !self.is_shareable()
            || self
                .any(&|step| matches!(step, Step::Compare(it) if it.terms.iter().any(is_variable)))
    }

    /// Whether it or a step inlined in it passes the test.
    pub(super) fn any(&self, test: &impl Fn(&Step) -> bool) -> bool {
        match self {
            Step::Inlined(inlined) => inlined.cases.iter().flatten().any(|step| step.any(test)),
            step => test(step),
        }
    }

    /// The registers that it puts an element in, but for those of inlined patterns.
    pub(in crate::rules) fn bound(&self) -> Vec<Register> {
        let taken = |end: &End| if let End::Takes(bind) = end { Some(bind.register) } else { None };
        match self {
            Step::Lookup(lookup) => vec![lookup.bind.register],
            Step::Follow(it) => [it.edge.register].into_iter().chain(taken(&it.far)).collect(),
            Step::Ends(it) => it.ends.iter().filter_map(taken).collect(),
            Step::Given(all) => all.iter().map(|given| given.check.bind.register).collect(),
            Step::Computed(computed) => vec![computed.check.bind.register],
            _ => Vec::new(),
        }
    }
}
