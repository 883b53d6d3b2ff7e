//! Turns an order of moves into steps: each move, followed by every check that it makes possible.

use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::ClassId;

use super::bridges::Bridging;
use super::code::Code;
use super::steps::{
    Bind, CURSOR_SIZE, Check, Computed, End, Ends, Exposure, Follow, Given, Lookup, Recheck,
    Register, Step, Turn, Unseen,
};
use super::{Columns, INLINE_REGISTERS, Move, Plan, Task};
use crate::graph::Side;
use crate::machine::Slot;
use crate::rules::part::Part;
use crate::rules::problem::{IfNull, Link, Supply, Test, Var, VarId};

/// A bound element that has a name in the frame.
#[derive(Clone)]
pub(super) struct Known {
    pub(super) slot: Slot,
    register: Register,
    accepts: Arc<[bool]>,
    distinct: Arc<[Register]>,
}

/// Where an inlined pattern stands.
#[derive(Default)]
pub(super) struct Surroundings {
    pub(super) known: Vec<Known>,
    /// How many registers are in use, and how many inlined patterns lie around it.
    pub(super) registers: usize,
    pub(super) depth: usize,
}

pub(super) struct Builder<'a> {
    task: &'a Task<'a>,
    pub(super) around: Surroundings,
    /// The register of each variable.
    homes: Vec<Register>,
    bound: Vec<bool>,
    is_in_frame: Vec<bool>,
    is_checked: Vec<bool>,
    /// Bound edges with an end that is still to be computed.
    open_links: Vec<&'a Link>,
    any_order: bool,
    pub(super) steps: Vec<Step>,
    turns: Vec<Turn>,
    pub(super) inlined: Vec<(Rc<Part>, Vec<Move>)>,
}

impl Task<'_> {
    /// With `any_order`, the order of the matches is not GrGen.NET's anyway.
    pub(super) fn plan(&self, moves: Vec<Move>, any_order: bool) -> Plan {
        let mut builder = Builder::new(self, Surroundings::default(), any_order);
        builder.add_moves(&moves);
        self.problem.required.iter().for_each(|cases| builder.add_required(cases));
        builder.finish(moves)
    }

    /// A plan for as much of the pattern as the moves reach, with some of its checks.
    pub(in crate::rules) fn partial_plan(
        &self,
        moves: Vec<Move>,
        has_check: impl Fn(usize) -> bool,
    ) -> Plan {
        let mut builder = Builder::new(self, Surroundings::default(), true);
        builder.is_checked = (0..self.problem.checks.len()).map(|id| !has_check(id)).collect();
        builder.add_moves(&moves);
        builder.finish(moves)
    }
}

impl<'a> Builder<'a> {
    pub(super) fn new(task: &'a Task<'a>, mut around: Surroundings, any_order: bool) -> Self {
        let problem = task.problem;
        let mut homes = Vec::new();
        for (id, var) in problem.vars.iter().enumerate() {
            let known = around.known.iter().find(|known| Some(known.slot) == var.slot);
            homes.push(
                known.filter(|_| task.is_given(id)).map(|known| known.register).unwrap_or_else(
                    || {
                        around.registers += 1;
                        around.registers - 1
                    },
                ),
            );
        }
        Builder {
            task,
            around,
            homes,
            bound: vec![false; problem.vars.len()],
            is_in_frame: (0..problem.vars.len()).map(|var| task.is_given(var)).collect(),
            is_checked: vec![false; problem.checks.len()],
            open_links: Vec::new(),
            any_order: any_order || problem.is_guard,
            steps: Vec::new(),
            turns: Vec::new(),
            inlined: Vec::new(),
        }
    }

    pub(super) fn add_moves(&mut self, moves: &[Move]) {
        let task = self.task;
        // Parameters come before any check, so that a null one is reported as such.
        let given = moves.iter().take_while(|&&it| task.is_given(task.subject(it))).count();
        moves[..given].iter().for_each(|&chosen| self.take(task.subject(chosen)));
        self.add_ends();
        self.add_checks();
        let has_witness = moves.iter().any(|&chosen| task.is_witness(task.subject(chosen)));
        let mut before_repeats = None;
        for (position, &chosen) in moves.iter().enumerate().skip(given) {
            // An edge that may lie either way finds a loop twice.
            let subject = task.subject(chosen);
            if task.is_witness(subject) || task.link_of(subject).is_some_and(|it| it.either_way) {
                before_repeats.get_or_insert_with(|| self.bound.clone());
            }
            match chosen {
                Move::Take(var) => self.take(var),
                Move::Follow { link, from } => self.follow(&task.problem.links[link], from),
                Move::ByKey(key) => self.take_by_key(key),
            }
            self.add_ends();
            let is_last = position + 1 == moves.len();
            if let Some(earlier) = before_repeats.as_ref().filter(|_| has_witness && is_last) {
                self.skip_repeats(earlier);
            }
            self.add_checks();
        }
    }

    fn finish(self, moves: Vec<Move>) -> Plan {
        let problem = self.task.problem;
        let is_found = |&var: &VarId| self.bound[var] && !self.task.is_given(var);
        let found: Box<[_]> =
            (0..self.bound.len()).filter(is_found).filter_map(|var| self.exposure(var)).collect();
        let is_read = |exposure: &&Exposure| problem.vars[exposure.register].is_read_by_rewrite;
        let read: Box<[_]> = found.iter().filter(is_read).copied().collect();
        let mut bridging = Bridging::new(self.around.registers);
        let mut steps = bridging.add_to(self.steps, 0);
        let last_walk = steps.iter().rposition(|step| step.any(&Step::is_walk)).unwrap_or(0);
        for step in &mut steps[..last_walk] {
            if let Step::Lookup(lookup) = step {
                lookup.scouts = true;
            }
        }
        let given = usize::from(matches!(steps.first(), Some(Step::Given(_))));
        let needs_memory = |step: &Step| step.reads_frame() || matches!(step, Step::Unseen(_));
        let resumable = (steps.iter().position(Step::has_choice))
            .filter(|&at| matches!(steps[at], Step::Lookup(_) | Step::Follow(_)));
        Plan {
            is_frameless: problem.plans.nullable.is_empty()
                && bridging.registers <= INLINE_REGISTERS
                && !steps[given..].iter().any(needs_memory),
            resumable,
            prelude: resumable.filter(|&at| at > given).map(|at| Code::of(&steps, given..at)),
            code: Code::of(&steps, 0..steps.len()),
            moves,
            any_order: self.any_order,
            steps: steps.into(),
            registers: bridging.registers,
            found: Columns::new(found),
            read: Columns::new(read),
            turns: self.turns.into(),
            inlined: self.inlined,
            searched_parameters: self.task.searched_parameters,
        }
    }

    fn cursor(&mut self) -> Register {
        self.around.registers += CURSOR_SIZE;
        self.around.registers - CURSOR_SIZE
    }

    fn bind(&mut self, id: VarId) -> Bind {
        let (var, register) = (&self.task.problem.vars[id], self.homes[id]);
        let others = var.distinct.iter().filter(|&&other| self.bound[other]);
        let distinct: Arc<[_]> = others.map(|&other| self.homes[other]).collect();
        self.bound[id] = true;
        let accepts = var.accepts.clone();
        if let Some(slot) = var.slot {
            let (accepts, distinct) = (accepts.clone(), distinct.clone());
            self.around.known.push(Known { slot, register, accepts, distinct });
        }
        // Only the search that takes the locks can keep off them.
        let isolation = var.isolation.clone().filter(|_| self.around.depth == 0).map(Box::new);
        let has_rivals = !distinct.is_empty() || isolation.is_some();
        Bind { register, accepts, has_rivals, distinct, isolation }
    }

    fn exposure(&self, id: VarId) -> Option<Exposure> {
        let var = &self.task.problem.vars[id];
        Some(Exposure { register: self.homes[id], slot: var.slot?, is_edge: var.is_edge })
    }

    /// Those of the variables that no earlier step has put into the frame.
    fn inputs(&mut self, needs: &[VarId]) -> Box<[Exposure]> {
        let mut inputs = Vec::new();
        for &var in needs {
            if !std::mem::replace(&mut self.is_in_frame[var], true) {
                inputs.extend(self.exposure(var));
            }
        }
        inputs.into()
    }

    fn take(&mut self, id: VarId) {
        let (var, link) = (&self.task.problem.vars[id], self.task.link_of(id));
        let earlier = self.around.known.len();
        let check = Recheck { bind: self.bind(id), is_linked: link.is_some() };
        match &self.task.supplies[id] {
            Supply::Given(if_null) => self.take_given(var, check, *if_null, earlier),
            Supply::Computed(_, needs) => {
                let inputs = self.inputs(needs);
                self.steps.push(Step::Computed(Computed { key: None, inputs, check }));
            }
            Supply::Graph => {
                let others =
                    (0..var.accepts.len()).map(ClassId::new).filter(|&class| class != var.class);
                let classes = [var.class].into_iter().chain(others);
                let classes = classes.filter(|class| var.accepts[class.index()]).collect();
                let cursor = self.cursor();
                self.turns.push(Turn::Class(id));
                self.steps.push(Step::Lookup(Lookup {
                    classes,
                    bind: check.bind,
                    scouts: false,
                    cursor,
                }));
            }
        }
        self.open_links.extend(link);
    }

    fn take_by_key(&mut self, id: usize) {
        let key = &self.task.problem.keys[id];
        let (inputs, link) = (self.inputs(&key.needs), self.task.link_of(key.var));
        let check = Recheck { bind: self.bind(key.var), is_linked: link.is_some() };
        self.turns.push(Turn::Class(key.var));
        self.steps.push(Step::Computed(Computed { key: Some(id), inputs, check }));
        self.open_links.extend(link);
    }

    /// The first `earlier` known elements are those that were known without this one.
    fn take_given(&mut self, var: &Var, check: Recheck, if_null: IfNull, earlier: usize) {
        let (known, bind) = (&self.around.known[..earlier], &check.bind);
        if let Some(held) = known.iter().find(|known| known.register == bind.register) {
            let avoids = |a, b| known.iter().any(|it| it.register == a && it.distinct.contains(&b));
            let is_apart = |&other| avoids(bind.register, other) || avoids(other, bind.register);
            let fits = held.accepts.iter().zip(&*bind.accepts).all(|(held, asked)| held <= asked);
            if check.is_linked || !fits || !bind.distinct.iter().all(is_apart) {
                self.steps.push(Step::Recheck(check));
            }
            return;
        }
        let Some(slot) = var.slot else { return };
        let blamed = || (var.name.clone(), var.place.clone()).into();
        let given = Given { slot, check, required: (if_null == IfNull::Fault).then(blamed) };
        match self.steps.last_mut() {
            Some(Step::Given(all)) => all.push(given),
            _ => self.steps.push(Step::Given(vec![given])),
        }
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
        let (far, cursor) = (self.end(far), self.cursor());
        self.turns.push(Turn::Edges { edge: link.edge, cursor });
        let from = self.homes[link.ends[from as usize].unwrap_or_default()];
        let any_order = self.any_order;
        let classes = (0..edge.accepts.len()).filter(|&class| edge.accepts[class]);
        let filter = classes.map(ClassId::new).collect();
        self.steps.push(Step::Follow(Follow { from, sides, edge, filter, far, any_order, cursor }));
    }

    /// Whether the node has to come from its own supply, and has not yet.
    fn is_awaited(&self, node: VarId) -> bool {
        !self.bound[node] && !self.task.is_searched(node)
    }

    fn end(&mut self, node: Option<VarId>) -> End {
        match node {
            Some(node) if self.bound[node] => End::Is(self.homes[node]),
            Some(node) if self.task.is_searched(node) => End::Takes(self.bind(node)),
            _ => End::Any,
        }
    }

    /// Adds the steps for the ends of bound edges.
    fn add_ends(&mut self) {
        for link in std::mem::take(&mut self.open_links) {
            let ends = link.ends.into_iter().flatten();
            let awaits = ends.clone().any(|end| self.is_awaited(end));
            let takes = ends.clone().any(|end| !self.bound[end] && self.task.is_searched(end));
            if awaits {
                self.open_links.push(link);
            }
            if takes || !awaits {
                // An edge that may lie either way is first tried against its direction.
                let Link { edge, ends: [source, target], either_way } = *link;
                let order = if either_way { [target, source] } else { [source, target] };
                let ends = order.map(|end| self.end(end));
                let cursor = (either_way && takes).then(|| self.cursor());
                self.steps.push(Step::Ends(Ends {
                    edge: self.homes[edge],
                    ends,
                    either_way,
                    cursor,
                }));
            }
        }
    }

    /// `earlier` marks the variables that were bound before any move that can repeat itself.
    fn skip_repeats(&mut self, earlier: &[bool]) {
        if self.around.depth == 0 && !self.task.problem.is_guard {
            let vars = self.task.problem.slots().map(|(var, _)| var);
            let (scope, registers): (Vec<_>, Vec<_>) = vars.partition(|&var| earlier[var]);
            self.steps
                .push(Step::Unseen(Unseen { registers: registers.into(), scope: scope.into() }));
        }
    }

    fn add_checks(&mut self) {
        for (id, check) in self.task.problem.checks.iter().enumerate() {
            if self.is_checked[id] || !check.needs.iter().all(|&need| self.bound[need]) {
                continue;
            }
            self.is_checked[id] = true;
            let known = &self.around.known;
            let locate = |slot| Some(known.iter().find(|known| known.slot == slot)?.register);
            let direct = match &check.test {
                Test::Condition(_, Some(comparison)) => {
                    comparison.relocated(locate).map(|it| Step::Compare(it.into()))
                }
                Test::Guard(guard) => match guard.proof.clone() {
                    Some(proof) if !self.bound[proof.clone()].contains(&false) => continue,
                    _ => self.inline_guard(id, guard),
                },
                _ => None,
            };
            let step = direct
                .unwrap_or_else(|| Step::Check(Check { inputs: self.inputs(&check.needs), id }));
            // A comparison costs less than remembering what it would turn down.
            let overtakes =
                matches!((self.steps.last(), &step), (Some(Step::Unseen(_)), Step::Compare(_)));
            self.steps.insert(self.steps.len() - usize::from(overtakes), step);
        }
    }
}
