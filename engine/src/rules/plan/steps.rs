//! The steps of a search: each move, followed by every check that it makes possible.

use std::sync::Arc;

use graphlet_analysis::ir::ClassId;

use super::{Move, Plan, Task};
use crate::graph::Side;
use crate::machine::Slot;
use crate::rules::problem::{Isolation, Link, Supply, VarId};

/// The registers that a step with a choice keeps its position in.
const CURSOR_SIZE: usize = 3;

pub(in crate::rules) struct Step {
    pub(in crate::rules) op: Op,
    /// The last step before it that has a choice, plus one. Zero if there is none.
    pub(in crate::rules) retry: usize,
    /// Its first register. Zero if it has no choice.
    pub(in crate::rules) cursor: usize,
}

pub(in crate::rules) enum Op {
    Given(Bind),
    Lookup(Box<[ClassId]>, Bind),
    /// Walks the node's rings, and takes or compares each edge's far end.
    Follow {
        from: VarId,
        sides: &'static [Side],
        edge: Bind,
        far: End,
        any_order: bool,
    },
    /// Takes or compares the ends of a bound edge.
    Ends {
        edge: VarId,
        ends: [End; 2],
        either_way: bool,
    },
    Computed(Bind),
    /// One of the problem's checks.
    Check(usize),
    /// Passes once for each combination of these variables, which witnesses may reach many times.
    Unseen(Box<[VarId]>),
}

impl Op {
    /// Visits the variables that the step finds an element for.
    #[inline]
    pub(in crate::rules) fn for_each_found(&self, mut visit: impl FnMut(&Bind)) {
        let (bind, ends) = match self {
            Op::Lookup(_, bind) | Op::Computed(bind) => (Some(bind), &[][..]),
            Op::Follow { edge, far, .. } => (Some(edge), std::slice::from_ref(far)),
            Op::Ends { ends, .. } => (None, &ends[..]),
            Op::Given(_) | Op::Check(_) | Op::Unseen(_) => return,
        };
        bind.into_iter().for_each(&mut visit);
        for end in ends {
            if let End::Takes(bind) = end {
                visit(bind);
            }
        }
    }
}

/// What an element must satisfy to be bound to a variable, and where it goes.
pub(in crate::rules) struct Bind {
    pub(in crate::rules) var: VarId,
    pub(in crate::rules) slot: Option<Slot>,
    pub(in crate::rules) is_edge: bool,
    pub(in crate::rules) accepts: Arc<[bool]>,
    pub(in crate::rules) distinct: Box<[VarId]>,
    pub(in crate::rules) isolation: Option<Isolation>,
}

pub(in crate::rules) enum End {
    Any,
    Is(VarId),
    Takes(Bind),
}

/// A ring that a search turns past its match when it stops there.
pub(in crate::rules) enum Turn {
    Class(VarId),
    /// The cursor tells which of the sides the edge was found in.
    Edges {
        edge: VarId,
        sides: &'static [Side],
        cursor: usize,
    },
}

struct Builder<'a> {
    task: &'a Task<'a>,
    bound: Vec<bool>,
    is_checked: Vec<bool>,
    /// Bound edges with an end that is still to be computed.
    open_links: Vec<&'a Link>,
    steps: Vec<Step>,
    turns: Vec<Turn>,
    last_choice: usize,
    registers: usize,
}

impl Task<'_> {
    pub(super) fn plan(&self, moves: Vec<Move>) -> Plan {
        self.partial_plan(moves, |_| true)
    }

    /// A plan for as much of the pattern as the moves reach, with some of its checks.
    pub(in crate::rules) fn partial_plan(
        &self,
        moves: Vec<Move>,
        has_check: impl Fn(usize) -> bool,
    ) -> Plan {
        let problem = self.problem;
        let mut builder = Builder {
            task: self,
            bound: vec![false; problem.vars.len()],
            is_checked: (0..problem.checks.len()).map(|check| !has_check(check)).collect(),
            open_links: Vec::new(),
            steps: Vec::new(),
            turns: Vec::new(),
            last_choice: 0,
            registers: problem.vars.len(),
        };
        // Parameters come before any check, so that a null one is reported as such.
        let is_given = |chosen: &&Move| self.is_given(self.subject(**chosen));
        let given = moves.iter().take_while(is_given).count();
        moves[..given].iter().for_each(|&chosen| builder.take(self.subject(chosen)));
        builder.add_consequences(true);
        let has_witness = moves.iter().any(|&chosen| self.is_witness(self.subject(chosen)));
        for (position, &chosen) in moves.iter().enumerate().skip(given) {
            match chosen {
                Move::Take(var) => builder.take(var),
                Move::Follow { link, from } => builder.follow(&problem.links[link], from),
            }
            builder.add_consequences(false);
            if has_witness && !problem.is_guard && position + 1 == moves.len() {
                builder.push(Op::Unseen(problem.slots().map(|(var, _)| var).collect()), false);
            }
            builder.add_consequences(true);
        }
        let Builder { steps, turns, registers, .. } = builder;
        let first_choice = steps.iter().position(|step| step.cursor != 0);
        Plan {
            resumable: first_choice
                .filter(|&at| matches!(steps[at].op, Op::Lookup(..) | Op::Follow { .. })),
            moves,
            steps: steps.into(),
            registers,
            turns: turns.into(),
            searched_parameters: self.searched_parameters,
        }
    }
}

impl<'a> Builder<'a> {
    fn push(&mut self, op: Op, has_choice: bool) {
        let cursor = if has_choice { self.registers } else { 0 };
        self.steps.push(Step { op, retry: self.last_choice, cursor });
        if has_choice {
            self.registers += CURSOR_SIZE;
            self.last_choice = self.steps.len();
        }
    }

    fn bind(&mut self, id: VarId) -> Bind {
        let var = &self.task.problem.vars[id];
        let distinct = var.distinct.iter().copied().filter(|&other| self.bound[other]).collect();
        self.bound[id] = true;
        let (accepts, isolation) = (var.accepts.clone(), var.isolation.clone());
        Bind { var: id, slot: var.slot, is_edge: var.is_edge, accepts, distinct, isolation }
    }

    fn take(&mut self, id: VarId) {
        let (var, bind) = (&self.task.problem.vars[id], self.bind(id));
        match &self.task.supplies[id] {
            Supply::Given(_) => self.push(Op::Given(bind), false),
            Supply::Computed(..) => self.push(Op::Computed(bind), true),
            Supply::Graph => {
                let others =
                    (0..var.accepts.len()).map(ClassId::new).filter(|&class| class != var.class);
                let classes = [var.class]
                    .into_iter()
                    .chain(others)
                    .filter(|class| var.accepts[class.index()]);
                self.turns.push(Turn::Class(id));
                self.push(Op::Lookup(classes.collect(), bind), true);
            }
        }
        self.open_links.extend(self.task.link_of(id));
    }

    fn follow(&mut self, link: &'a Link, from: Side) {
        let sides: &[Side] = match from {
            _ if link.either_way => &[Side::Target, Side::Source],
            Side::Source => &[Side::Source],
            Side::Target => &[Side::Target],
        };
        let edge = self.bind(link.edge);
        let far = link.ends[from.opposite() as usize];
        if far.is_some_and(|far| self.is_awaited(far)) {
            self.open_links.push(link);
        }
        let far = self.end(far);
        self.turns.push(Turn::Edges { edge: link.edge, sides, cursor: self.registers });
        let (from, any_order) =
            (link.ends[from as usize].unwrap_or_default(), self.task.problem.is_guard);
        self.push(Op::Follow { from, sides, edge, far, any_order }, true);
    }

    /// Whether the node has to come from its own supply, and has not yet.
    fn is_awaited(&self, node: VarId) -> bool {
        !self.bound[node] && !self.task.is_searched(node)
    }

    fn end(&mut self, node: Option<VarId>) -> End {
        match node {
            Some(node) if self.bound[node] => End::Is(node),
            Some(node) if self.task.is_searched(node) => End::Takes(self.bind(node)),
            _ => End::Any,
        }
    }

    /// Adds the steps that need no further move: the ends of edges, then the checks.
    fn add_consequences(&mut self, with_checks: bool) {
        for link in std::mem::take(&mut self.open_links) {
            let ends = link.ends.into_iter().flatten();
            let awaits = ends.clone().any(|end| self.is_awaited(end));
            let takes = ends.clone().any(|end| !self.bound[end] && self.task.is_searched(end));
            if awaits {
                self.open_links.push(link);
            }
            if takes || !awaits {
                // An edge that may lie either way is first tried against its direction.
                let [source, target] = link.ends;
                let order = if link.either_way { [target, source] } else { [source, target] };
                let ends = order.map(|end| self.end(end));
                self.push(
                    Op::Ends { edge: link.edge, ends, either_way: link.either_way },
                    link.either_way && takes,
                );
            }
        }
        let problem = self.task.problem;
        for (id, check) in problem.checks.iter().enumerate().filter(|_| with_checks) {
            if !self.is_checked[id] && check.needs.iter().all(|&need| self.bound[need]) {
                self.is_checked[id] = true;
                self.push(Op::Check(id), false);
            }
        }
    }
}
