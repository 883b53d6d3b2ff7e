//! Adds a [`Bridge`] before each walk that only closes a cycle.

use rustc_hash::FxHashMap;

use super::steps::{BRIDGE_MEMORY, Bridge, End, Follow, Hop, Register, Step};
use crate::graph::Side;

/// A longer walk reaches too many nodes to tell anything.
const MAX_HOPS: usize = 2;

pub(super) struct Bridging {
    /// For each bound register, how many choices it took to get there.
    depths: FxHashMap<Register, usize>,
    /// How many registers are in use.
    pub(super) registers: usize,
}

impl Bridging {
    pub(super) fn new(registers: usize) -> Bridging {
        Bridging { depths: FxHashMap::default(), registers }
    }

    /// `depth` choices come before the steps.
    pub(super) fn add_to(&mut self, steps: Vec<Step>, mut depth: usize) -> Vec<Step> {
        let (mut bridged, mut steps) = (Vec::new(), steps.into_iter());
        // Later walks between the same nodes mostly succeed where the first has.
        let mut joined = Vec::new();
        // How many of the next steps a bridge spans.
        let mut covered = 0;
        loop {
            if covered == 0
                && let Some((ends, hops)) = closing_walk(steps.as_slice())
            {
                let length = hops.len();
                if !joined.contains(&ends)
                    && let Some(bridge) = self.bridge(ends, hops)
                {
                    joined.push(ends);
                    bridged.push(Step::Bridge(bridge));
                }
                covered = if joined.contains(&ends) { length } else { 0 };
            }
            let Some(mut step) = steps.next() else { return bridged };
            if let Step::Inlined(inlined) = &mut step {
                for case in &mut inlined.cases {
                    *case = self.add_to(std::mem::take(case), depth);
                }
            }
            covered = covered.saturating_sub(1);
            depth += usize::from(step.has_choice());
            self.depths.extend(step.bound().into_iter().map(|register| (register, depth)));
            bridged.push(step);
        }
    }

    /// None if both ends change equally often.
    fn bridge(&mut self, [from, to]: [Register; 2], walk: Vec<&Follow>) -> Option<Bridge> {
        let (anchor, node, hops) = match self.depths.get(&from)?.cmp(self.depths.get(&to)?) {
            std::cmp::Ordering::Equal => return None,
            std::cmp::Ordering::Less => (from, to, walk.iter().map(|it| hop(it, false)).collect()),
            _ => (to, from, walk.iter().rev().map(|it| hop(it, true)).collect()),
        };
        self.registers += BRIDGE_MEMORY;
        Some(Bridge { anchor, node, hops, memory: self.registers - BRIDGE_MEMORY })
    }
}

/// The first steps and their two ends, if they lead from one bound node to another.
fn closing_walk(steps: &[Step]) -> Option<([Register; 2], Vec<&Follow>)> {
    let Some(Step::Follow(first)) = steps.first() else { return None };
    let (mut walk, mut at) = (Vec::new(), first.from);
    for step in steps.iter().take(MAX_HOPS) {
        let Step::Follow(follow) = step else { return None };
        if follow.from != at {
            return None;
        }
        walk.push(follow);
        match &follow.far {
            End::Takes(next) => at = next.register,
            &End::Is(last) => {
                let is_on_walk = walk.iter().any(|earlier| earlier.from == last);
                return (!is_on_walk).then_some(([first.from, last], walk));
            }
            End::Any => return None,
        }
    }
    None
}

fn hop(follow: &Follow, is_reversed: bool) -> Hop {
    let sides: &[Side] = match follow.sides {
        [Side::Source] if is_reversed => &[Side::Target],
        [Side::Target] if is_reversed => &[Side::Source],
        sides => sides,
    };
    Hop { sides, accepts: follow.edge.accepts.clone(), filter: follow.filter }
}
