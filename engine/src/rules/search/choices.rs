//! The steps that take their candidates from the graph.

use super::run::{Flow, Search, Site};
use crate::graph::{Index, Side};
use crate::rules::plan::steps::{Bind, CURSOR_SIZE, End, Ends, Follow, Lookup, Register, Step};

/// The current element of a ring, how many of it are left, and which ring it is.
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
#[inline]
pub(super) fn side_at(registers: &[u32], cursor: Register) -> Side {
    Side::BOTH[registers[cursor + 2] as usize & 1]
}

impl<S: Site> Search<'_, S> {
    #[inline(always)]
    fn cursor(&self, at: Register) -> Cursor {
        [self.registers[at], self.registers[at + 1], self.registers[at + 2]]
    }

    #[inline(always)]
    fn set_cursor(&mut self, at: Register, cursor: Cursor) {
        self.registers[at..at + CURSOR_SIZE].copy_from_slice(&cursor);
    }

    #[inline(never)]
    pub(super) fn lookup(&mut self, step: &Lookup, rest: &[Step], cursor: Cursor) -> Flow {
        let [mut current, mut left, mut next_class] = cursor;
        loop {
            let (mut scout, mut lead) = (current, 0);
            while left > 0 {
                let arena = self.site.reading().arena;
                let next = arena.next_in_class(current);
                if left > LEAST_SCOUTED && !rest.is_empty() {
                    if lead < SCOUT_LEAD {
                        (scout, lead) = (arena.next_in_class(scout), lead + 1);
                        arena.prefetch_ends(scout);
                    }
                    scout = arena.next_in_class(scout);
                    arena.prefetch_ends(scout);
                }
                let mut flow = self.spend(1);
                if flow == Flow::Next && self.is_free(&step.bind, current) {
                    self.registers[step.bind.register] = current;
                    flow = self.go(rest);
                }
                if flow != Flow::Next {
                    self.set_cursor(step.cursor, [current, left, next_class]);
                    return flow;
                }
                (current, left) = (next, left - 1);
            }
            let Some(&class) = step.classes.get(next_class as usize) else { return Flow::Next };
            (current, left) = self.site.class_ring(class);
            next_class += 1;
        }
    }

    /// With `skips`, it goes on after the element at the cursor, and else with it.
    pub(super) fn resume_lookup(&mut self, step: &Lookup, rest: &[Step], skips: bool) -> Flow {
        let [mut current, mut left, next_class] = self.cursor(step.cursor);
        if skips {
            (current, left) = (self.site.reading().arena.next_in_class(current), left - 1);
        }
        self.lookup(step, rest, [current, left, next_class])
    }

    #[inline(always)]
    pub(super) fn follow(&mut self, step: &Follow, rest: &[Step]) -> Flow {
        match (step.sides, &step.far) {
            ([_], End::Is(_)) => self.follow_to_known(step, rest),
            ([_], _) => self.follow_to_open(step, rest),
            _ => self.follow_either_way(step, rest),
        }
    }

    #[inline(never)]
    fn follow_to_open(&mut self, step: &Follow, rest: &[Step]) -> Flow {
        self.walk(step, rest, self.ring(step, 0), None)
    }

    #[inline(never)]
    fn follow_to_known(&mut self, step: &Follow, rest: &[Step]) -> Flow {
        let ring = self.best_ring(step, 0);
        self.walk(step, rest, ring, self.wanted_end(step, ring))
    }

    /// The node at the far end of the ring's edges, if the step knows it.
    #[inline(always)]
    fn wanted_end(&self, step: &Follow, ring: Ring) -> Option<Index> {
        let End::Is(far) = step.far else { return None };
        Some(self.registers[if ring.side == step.sides[ring.position] { far } else { step.from }])
    }

    #[inline(never)]
    fn follow_either_way(&mut self, step: &Follow, rest: &[Step]) -> Flow {
        self.follow_from(step, rest, self.best_ring(step, 0))
    }

    pub(super) fn resume_follow(&mut self, step: &Follow, rest: &[Step], skips: bool) -> Flow {
        let [mut current, mut left, ring] = self.cursor(step.cursor);
        let side = side_at(self.registers, step.cursor);
        if skips {
            (current, left) = (self.site.reading().arena.next_edge(current, side), left - 1);
        }
        let position = ring as usize >> 1;
        self.follow_from(step, rest, Ring { position, side, current, left, fitting: left })
    }

    /// Walks what is left of a ring, and then the step's further rings.
    #[inline(never)]
    fn follow_from(&mut self, step: &Follow, rest: &[Step], mut ring: Ring) -> Flow {
        loop {
            let flow = self.walk(step, rest, ring, self.wanted_end(step, ring));
            if flow != Flow::Next || ring.position + 1 == step.sides.len() {
                return flow;
            }
            ring = self.best_ring(step, ring.position + 1);
        }
    }

    #[inline(always)]
    fn ring(&self, step: &Follow, position: usize) -> Ring {
        self.ring_at(step, position, step.from, step.sides[position])
    }

    #[inline(always)]
    fn ring_at(&self, step: &Follow, position: usize, node: Register, side: Side) -> Ring {
        let (arena, node) = (self.site.reading().arena, self.registers[node]);
        let ((current, left), fitting) =
            (arena.edge_ring(node, side), arena.most_edges(node, side, step.filter));
        Ring { position, side, current, left: if fitting == 0 { 0 } else { left }, fitting }
    }

    #[inline(always)]
    fn best_ring(&self, step: &Follow, position: usize) -> Ring {
        match step.far {
            End::Is(far) => self.shorter_ring(step, position, far),
            _ => self.ring(step, position),
        }
    }

    /// The edges between two nodes are in a ring of each.
    #[inline(always)]
    fn shorter_ring(&self, step: &Follow, position: usize, far: Register) -> Ring {
        let near = self.ring(step, position);
        if !step.any_order || near.left < 2 {
            return near;
        }
        let far = self.ring_at(step, position, far, near.side.opposite());
        if far.left < near.left { far } else { near }
    }

    #[inline(always)]
    fn walk(&mut self, step: &Follow, rest: &[Step], ring: Ring, wanted: Option<Index>) -> Flow {
        let Ring { position, side, mut current, mut left, mut fitting } = ring;
        while left > 0 {
            let arena = self.site.reading().arena;
            let (edge, next) = (arena.elem(current), arena.next_edge(current, side));
            left -= 1;
            if step.edge.accepts.get(edge.class().index()) == Some(&true) {
                let far = arena.end_index(current, side.opposite());
                if wanted.is_none_or(|wanted| wanted == far) {
                    let flow = self.take_edge(step, rest, current, far);
                    if flow != Flow::Next {
                        self.work += u64::from(ring.left - left);
                        let place = (position << 1 | side as usize) as u32;
                        self.set_cursor(step.cursor, [current, left + 1, place]);
                        return flow;
                    }
                }
                fitting -= 1;
                if fitting == 0 {
                    break;
                }
            }
            current = next;
        }
        self.spend(ring.left - left)
    }

    /// It stays out of the walk, which would else load all that this needs before its first edge.
    #[inline(never)]
    fn take_edge(&mut self, step: &Follow, rest: &[Step], edge: Index, far: Index) -> Flow {
        let fits = match &step.far {
            End::Takes(node) => self.take_node(node, far),
            End::Any | End::Is(_) => true,
        };
        if !fits || !self.is_free(&step.edge, edge) {
            return Flow::Next;
        }
        self.registers[step.edge.register] = edge;
        self.go(rest)
    }

    #[inline(always)]
    fn take_node(&mut self, bind: &Bind, node: Index) -> bool {
        let admitted = self.admits(bind, self.site.reading().arena.elem(node));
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

    /// `tried` tells how many ways round the edge has been tried.
    #[inline(never)]
    pub(super) fn ends(&mut self, step: &Ends, rest: &[Step], tried: usize) -> Flow {
        let (arena, edge) = (self.site.reading().arena, self.registers[step.edge]);
        let [source, target] = Side::BOTH.map(|side| arena.end_index(edge, side));
        for way in tried..1 + usize::from(step.either_way) {
            let nodes = if way == 0 { [source, target] } else { [target, source] };
            if self.take_end(&step.ends[0], nodes[0]) && self.take_end(&step.ends[1], nodes[1]) {
                let Some(cursor) = step.cursor else { return self.go(rest) };
                self.registers[cursor] = way as u32 + 1;
                let flow = self.go(rest);
                if flow != Flow::Next {
                    return flow;
                }
            }
        }
        Flow::Next
    }
}
