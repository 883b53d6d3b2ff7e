//! The instructions that take their candidates from the graph. Each tells whether it has one.

use super::run::{Run, View};
use crate::graph::{Index, Side};
use crate::rules::plan::code::Candidate;
use crate::rules::plan::steps::{Bind, CURSOR_SIZE, End, Ends, Follow, Lookup, Register};

/// What a choice needs to go on, besides the element that it has taken.
type Cursor = [u32; CURSOR_SIZE];

/// In a class with more elements than this, the neighbours of the next few are fetched ahead.
const LEAST_SCOUTED: u32 = 1024;
const SCOUT_LEAD: u32 = 8;

/// What is left to walk of one ring of edges.
#[derive(Clone, Copy)]
struct Ring {
    /// Its position among the step's sides.
    position: usize,
    side: Side,
    current: Index,
    left: u32,
    /// No more of those than this have a class that fits.
    fitting: u32,
}

/// The side at which a `Follow` has found its edge.
#[inline(always)]
pub(super) fn side_at(registers: &[u32], cursor: Register) -> Side {
    side_in(registers[cursor + 2])
}

#[inline(always)]
fn side_in(place: u32) -> Side {
    if place & 1 == 0 { Side::Source } else { Side::Target }
}

impl<V: View> Run<'_, V> {
    #[inline(always)]
    fn cursor(&mut self, at: Register) -> &mut Cursor {
        self.registers[at..].first_chunk_mut().expect("a plan counts the registers of its cursors")
    }

    #[inline(always)]
    pub(super) fn lookup(&mut self, step: &Lookup, candidate: Candidate) -> bool {
        let reading = self.reading;
        let (mut current, [mut left, mut next_class, mut scout]) = match candidate {
            Candidate::First => (0, [0; CURSOR_SIZE]),
            _ => (self.registers[step.bind.register], *self.cursor(step.cursor)),
        };
        match candidate {
            Candidate::First => {}
            Candidate::Same => left += 1,
            Candidate::Next => {
                current = reading.next_in_class(current);
                if left > LEAST_SCOUTED && step.scouts {
                    scout = self.scout(scout, current);
                }
            }
        }
        loop {
            while left > 0 {
                (left, self.work) = (left - 1, self.work + 1);
                if self.is_free(&step.bind, current) {
                    self.registers[step.bind.register] = current;
                    *self.cursor(step.cursor) = [left, next_class, scout];
                    return true;
                }
                current = reading.next_in_class(current);
            }
            let Some(&class) = step.classes.get(next_class as usize) else { return false };
            (current, left) = self.view.class_ring(class);
            (next_class, scout) = (next_class + 1, 0);
            if left > LEAST_SCOUTED {
                // If this search stops at its first candidate, the next one starts there.
                reading.prefetch_ends(reading.next_in_class(current));
            }
        }
    }

    /// Moves the scout on, or sends it ahead of `current` if there is none yet.
    #[inline(always)]
    fn scout(&self, scout: Index, current: Index) -> Index {
        let (mut scout, lead) = if scout == 0 { (current, SCOUT_LEAD) } else { (scout, 1) };
        for _ in 0..lead {
            scout = self.reading.next_in_class(scout);
            self.reading.prefetch_ends(scout);
        }
        scout
    }

    #[inline(always)]
    pub(super) fn follow_out(&mut self, step: &Follow, side: Side, candidate: Candidate) -> bool {
        let ring = match candidate {
            Candidate::First => self.ring_at(step, 0, step.from, side),
            _ => self.rest_of_ring(step, candidate, |_| (0, side)),
        };
        self.walk(step, ring, None)
    }

    #[inline(always)]
    pub(super) fn follow_to(&mut self, step: &Follow, candidate: Candidate) -> bool {
        let ring = self.best_or_rest(step, candidate);
        self.walk(step, ring, self.wanted_end(step, ring))
    }

    #[inline(always)]
    pub(super) fn follow_either_way(&mut self, step: &Follow, candidate: Candidate) -> bool {
        let mut ring = self.best_or_rest(step, candidate);
        while !self.walk(step, ring, self.wanted_end(step, ring)) {
            if ring.position + 1 == step.sides.len() {
                return false;
            }
            ring = self.best_ring(step, ring.position + 1);
        }
        true
    }

    /// The node at the far end of the ring's edges, if the step knows it.
    #[inline(always)]
    fn wanted_end(&self, step: &Follow, ring: Ring) -> Option<Index> {
        let End::Is(far) = step.far else { return None };
        Some(self.registers[if ring.side == step.sides[ring.position] { far } else { step.from }])
    }

    #[inline(always)]
    fn best_or_rest(&mut self, step: &Follow, candidate: Candidate) -> Ring {
        match candidate {
            Candidate::First => self.best_ring(step, 0),
            _ => self.rest_of_ring(step, candidate, |place| (place as usize >> 1, side_in(place))),
        }
    }

    /// `locate` gives the ring's position and side from what the cursor says of them.
    #[inline(always)]
    fn rest_of_ring(
        &mut self,
        step: &Follow,
        candidate: Candidate,
        locate: impl Fn(u32) -> (usize, Side),
    ) -> Ring {
        let [left, fitting, place] = *self.cursor(step.cursor);
        let (position, side) = locate(place);
        let ring = Ring { position, side, current: 0, left, fitting };
        let taken = || self.registers[step.edge.register];
        match candidate {
            Candidate::Same => {
                Ring { current: taken(), left: left + 1, fitting: fitting + 1, ..ring }
            }
            _ if left == 0 => ring,
            _ => Ring { current: self.reading.next_edge(taken(), side), ..ring },
        }
    }

    #[inline(always)]
    fn ring(&self, step: &Follow, position: usize) -> Ring {
        self.ring_at(step, position, step.from, step.sides[position])
    }

    #[inline(always)]
    fn ring_at(&self, step: &Follow, position: usize, node: Register, side: Side) -> Ring {
        let (reading, node) = (self.reading, self.registers[node]);
        let ((current, left), fitting) =
            (reading.edge_ring(node, side), reading.most_edges(node, side, step.filter));
        Ring { position, side, current, left: if fitting == 0 { 0 } else { left }, fitting }
    }

    /// The edges between two nodes are in a ring of each.
    #[inline(always)]
    fn best_ring(&self, step: &Follow, position: usize) -> Ring {
        let near = self.ring(step, position);
        match step.far {
            End::Is(far) if step.any_order && near.left > 1 => {
                let far = self.ring_at(step, position, far, near.side.opposite());
                if far.left < near.left { far } else { near }
            }
            _ => near,
        }
    }

    #[inline(always)]
    fn walk(&mut self, step: &Follow, ring: Ring, wanted: Option<Index>) -> bool {
        let Ring { position, side, mut current, mut left, mut fitting } = ring;
        let reading = self.reading;
        while left > 0 {
            (left, self.work) = (left - 1, self.work + 1);
            if step.edge.accepts_class_of(reading.elem(current)) {
                fitting -= 1;
                if fitting == 0 {
                    left = 0;
                }
                let far = reading.end_index(current, side.opposite());
                let fits = match (wanted, &step.far) {
                    (Some(wanted), _) => wanted == far,
                    (None, End::Takes(node)) => self.take_node(node, far),
                    (None, _) => true,
                };
                if fits && self.is_free(&step.edge, current) {
                    self.registers[step.edge.register] = current;
                    let place = (position << 1 | side as usize) as u32;
                    *self.cursor(step.cursor) = [left, fitting, place];
                    return true;
                }
            }
            current = reading.next_edge(current, side);
        }
        false
    }

    #[inline(always)]
    fn take_node(&mut self, bind: &Bind, node: Index) -> bool {
        let admitted = self.admits(bind, self.reading.elem(node));
        if admitted {
            self.registers[bind.register] = node;
        }
        admitted
    }

    #[inline(always)]
    fn take_end(&mut self, end: &End, node: Index) -> bool {
        match end {
            End::Any => true,
            End::Is(register) => self.registers[*register] == node,
            End::Takes(bind) => self.take_node(bind, node),
        }
    }

    /// Takes the end at `side` first.
    #[inline(always)]
    fn take_ends(&mut self, step: &Ends, side: Side) -> bool {
        let edge = self.registers[step.edge];
        let (first, second) =
            (self.reading.end_index(edge, side), self.reading.end_index(edge, side.opposite()));
        self.take_end(&step.ends[0], first) && self.take_end(&step.ends[1], second)
    }

    /// Its cursor tells how many ways round the edge has been tried.
    #[inline(always)]
    pub(super) fn ends(&mut self, step: &Ends, candidate: Candidate) -> bool {
        if !step.either_way {
            return self.take_ends(step, Side::Source);
        }
        let tried =
            step.cursor.filter(|_| candidate != Candidate::First).map(|it| self.registers[it]);
        for way in tried.unwrap_or(0)..2 {
            self.work += u64::from(way);
            if self.take_ends(step, side_in(way)) {
                step.cursor.inspect(|&cursor| self.registers[cursor] = way + 1);
                return true;
            }
        }
        false
    }
}
