//! The records of all nodes and edges, and the reuse of deleted ones.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};

use graphlet_analysis::ir::ClassId;

use super::{GraphId, Store};

/// How many deleted elements stay readable. Rules read attributes of what they have just deleted.
const QUARANTINE: usize = 128;

/// A record's position in the arena. Unlike an [`Elem`], it cannot tell that its record was reused.
pub(crate) type Index = u32;

/// No element. The record at this index is never handed out.
pub(super) const NIL: Index = 0;

const CLASS_BITS: u32 = 15;
const CLASS_MASK: u32 = (1 << CLASS_BITS) - 1;

/// A stamp leaves the highest three bits of a word to a record's flags.
const STAMP_MASK: u32 = u32::MAX >> 3;

/// No element has this class or this generation.
const NO_STAMP: u32 = STAMP_MASK;

/// A node or an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Elem(
    /// From the low end: the index, the class, and how often the record has been reused.
    /// The last two are its stamp.
    u64,
);

impl Elem {
    #[inline(always)]
    fn new(index: Index, stamp: u32) -> Elem {
        Elem(u64::from(index) | u64::from(stamp) << 32)
    }

    #[inline(always)]
    fn stamp(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(crate) fn class(self) -> ClassId {
        ClassId(self.stamp() & CLASS_MASK)
    }

    /// Unique among the living elements of all graphs, and below [`Store::index_limit`].
    #[inline(always)]
    pub(crate) fn index(self) -> Index {
        self.0 as Index
    }

    /// Never zero.
    #[inline(always)]
    pub(super) fn to_word(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(super) fn from_word(word: u64) -> Option<Elem> {
        (word != 0).then_some(Elem(word))
    }
}

impl Hash for Elem {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.index());
    }
}

/// A place in a doubly linked ring.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) previous: Index,
    pub(super) next: Index,
}

/// Which of a record's links is that of its class's ring.
pub(super) const CLASS_LINK: usize = 2;

/// What a search reads comes first, so that it mostly lies in one cache line.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Record {
    /// The stamp of its element, and its flags.
    head: u32,
    /// By `Side`: an edge's source and target, or the heads of a node's two rings of edges.
    pub(super) ends: [Index; 2],
    /// An edge's places in the rings of its source and target, then any element's in its class's.
    /// In the first two, a node keeps each ring's census and length. A retyped element keeps its
    /// successor in the last.
    pub(super) links: [Link; 3],
    /// Where its attributes start.
    pub(super) attributes: u32,
    /// The number of an automatic name, or the position of a text.
    pub(super) name: u32,
}

const _: () = assert!(size_of::<Record>() == 44);

#[derive(Clone, Copy)]
pub(super) enum Flag {
    Alive = 29,
    /// Its name is a text, not a number.
    TextName = 30,
    Retyped = 31,
}

impl Record {
    #[inline(always)]
    fn stamp(&self) -> u32 {
        self.head & STAMP_MASK
    }

    /// Its element, given its own index.
    #[inline(always)]
    pub(super) fn elem(&self, index: Index) -> Elem {
        Elem::new(index, self.stamp())
    }

    /// False once it has been reused.
    #[inline(always)]
    pub(super) fn is_of(&self, elem: Elem) -> bool {
        self.stamp() == elem.stamp()
    }

    /// `is_of` and `is_alive` in one test.
    #[inline(always)]
    pub(super) fn is_living(&self, elem: Elem) -> bool {
        const ALIVE: u32 = 1 << Flag::Alive as u32;
        self.head & (STAMP_MASK | ALIVE) == elem.stamp() | ALIVE
    }

    #[inline(always)]
    pub(super) fn class(&self) -> ClassId {
        ClassId(self.head & CLASS_MASK)
    }

    #[inline(always)]
    pub(super) fn has(&self, flag: Flag) -> bool {
        self.head >> flag as u32 & 1 == 1
    }

    #[inline(always)]
    pub(super) fn set(&mut self, flag: Flag, is_set: bool) {
        self.head = self.head & !(1 << flag as u32) | u32::from(is_set) << flag as u32;
    }

    #[inline(always)]
    pub(super) fn is_alive(&self) -> bool {
        self.has(Flag::Alive)
    }
}

/// The callers that need deleted elements to stay readable.
#[derive(Clone, Copy, Default)]
pub(crate) struct Holds {
    count: u32,
    /// How many elements had been buried when the first caller came.
    since: u64,
}

pub(super) struct Arena {
    pub(super) records: Vec<Record>,
    /// Deleted and still readable, oldest first.
    buried: VecDeque<Index>,
    /// Retyped, and not yet buried: a variable may still have to find their successors.
    retyped: Vec<Index>,
    /// How many have left `buried` so far.
    exhumed: u64,
    holds: Holds,
    /// The graph of the first element. Most runs have no other, and so need no table of graphs.
    home: GraphId,
    /// By index, as far as any element is not at home: the bits in which its graph differs.
    graphs: Vec<u32>,
    /// By index, where the model has unique ids.
    pub(super) unique_ids: Vec<u32>,
    /// By index, as far as any is set.
    tags: Vec<u32>,
}

impl Arena {
    pub(super) fn new() -> Arena {
        Arena {
            records: vec![Record { head: NO_STAMP, ..Record::default() }],
            buried: VecDeque::new(),
            retyped: Vec::new(),
            exhumed: 0,
            holds: Holds::default(),
            home: GraphId::default(),
            graphs: Vec::new(),
            unique_ids: Vec::new(),
            tags: Vec::new(),
        }
    }

    /// How many of the buried elements no hold covers.
    #[inline(always)]
    fn releasable(&self) -> u64 {
        match self.holds.count {
            0 => self.buried.len() as u64,
            _ => self.holds.since.saturating_sub(self.exhumed),
        }
    }

    /// The element's record, unless it has been reused.
    #[inline(always)]
    pub(super) fn get(&self, elem: Elem) -> Option<&Record> {
        self.records.get(elem.index() as usize).filter(|record| record.is_of(elem))
    }

    /// The element's record, while it is in its graph.
    #[inline(always)]
    pub(super) fn living(&self, elem: Elem) -> Option<&Record> {
        self.records.get(elem.index() as usize).filter(|record| record.is_living(elem))
    }

    #[inline(always)]
    pub(super) fn graph(&self, index: Index) -> GraphId {
        GraphId(self.home.0 ^ self.graphs.get(index as usize).copied().unwrap_or(0))
    }

    #[inline(always)]
    fn set_graph(&mut self, index: Index, graph: GraphId) {
        if graph != self.graph(index) {
            if self.records.len() == 2 {
                self.home = graph;
            }
            set_growing(&mut self.graphs, index, self.home.0 ^ graph.0);
        }
    }
}

impl std::ops::Index<Index> for Arena {
    type Output = Record;

    #[inline(always)]
    fn index(&self, index: Index) -> &Record {
        &self.records[index as usize]
    }
}

impl std::ops::IndexMut<Index> for Arena {
    #[inline(always)]
    fn index_mut(&mut self, index: Index) -> &mut Record {
        &mut self.records[index as usize]
    }
}

impl Store {
    /// A record with default attributes that is in no graph yet.
    #[inline(never)]
    pub(super) fn allocate(&mut self, graph: GraphId, class: ClassId) -> Elem {
        self.allocate_with(graph, class, [NIL; 2], 0)
    }

    /// As `allocate`, with its ends and the number of its name.
    #[inline(always)]
    pub(super) fn allocate_with(
        &mut self,
        graph: GraphId,
        class: ClassId,
        ends: [Index; 2],
        name: u32,
    ) -> Elem {
        let reused = self.reusable_record();
        let (index, generation) = reused.unwrap_or((self.arena.records.len() as Index, 0));
        let (head, attributes) =
            (generation << CLASS_BITS | class.0, self.allocate_attributes(class));
        let record = Record { head, ends, links: Default::default(), attributes, name };
        match self.arena.records.get_mut(index as usize) {
            Some(place) => *place = record,
            None => self.arena.records.push(record),
        }
        self.arena.set_graph(index, graph);
        Elem::new(index, head)
    }

    /// The longest-deleted record, and its next generation.
    #[inline(always)]
    fn reusable_record(&mut self) -> Option<(Index, u32)> {
        while self.arena.releasable() > QUARANTINE as u64 {
            let index = self.arena.buried.pop_front()?;
            self.arena.exhumed += 1;
            // A record whose generations have run out is given up, so that no stamp comes twice.
            let place = &mut self.arena[index];
            let record = Record { head: std::mem::replace(&mut place.head, NO_STAMP), ..*place };
            self.free_attributes(record.class(), record.attributes);
            self.free_name(&record);
            self.visited.forget(index);
            if let Some(tag) = self.arena.tags.get_mut(index as usize) {
                *tag = 0;
            }
            let generation = (record.stamp() >> CLASS_BITS) + 1;
            if generation < NO_STAMP >> CLASS_BITS {
                return Some((index, generation));
            }
        }
        None
    }

    /// Lets a deleted element's record be reused, after a while.
    #[inline(always)]
    pub(super) fn bury(&mut self, index: Index) {
        if !self.arena[index].has(Flag::Retyped) {
            self.arena.buried.push_back(index);
        } else {
            self.arena.retyped.push(index);
        }
    }

    /// How many retyped elements wait for [`Store::forget_retyped`].
    pub(crate) fn retyped_count(&self) -> usize {
        self.arena.retyped.len()
    }

    /// Lets the records of retyped elements be reused. [`Store::successor`] then loses their trail.
    pub(crate) fn forget_retyped(&mut self) {
        self.arena.buried.extend(self.arena.retyped.drain(..));
    }

    /// Keeps what is deleted from now on readable until [`Store::release_deleted`].
    #[inline]
    pub(crate) fn hold_deleted(&mut self) {
        let arena = &mut self.arena;
        if arena.holds.count == 0 {
            arena.holds.since = arena.exhumed + arena.buried.len() as u64;
        }
        arena.holds.count += 1;
    }

    #[inline]
    pub(crate) fn release_deleted(&mut self) {
        self.arena.holds.count -= 1;
    }

    /// Replaces the holds, so that a long computation inside a rule can reuse records.
    #[inline]
    pub(crate) fn swap_holds(&mut self, holds: Holds) -> Holds {
        std::mem::replace(&mut self.arena.holds, holds)
    }

    /// The element whose record is at `index`.
    #[inline(always)]
    pub(crate) fn elem_at(&self, index: Index) -> Elem {
        self.reading().elem(index)
    }

    /// The length of a table that [`Elem::index`] can index.
    pub(crate) fn index_limit(&self) -> usize {
        self.arena.records.len()
    }

    /// A number that a file format has attached to the element, or 0. Retyping keeps it.
    pub(crate) fn tag(&self, elem: Elem) -> u32 {
        self.arena.tags.get(elem.index() as usize).copied().unwrap_or(0)
    }

    pub(crate) fn set_tag(&mut self, elem: Elem, tag: u32) {
        if tag != self.tag(elem) {
            set_growing(&mut self.arena.tags, elem.index(), tag);
        }
    }
}

/// Sets an entry of a side table, which is only as long as it needs to be.
#[inline(always)]
pub(super) fn set_growing(table: &mut Vec<u32>, index: u32, value: u32) {
    match table.get_mut(index as usize) {
        Some(entry) => *entry = value,
        None => {
            if table.len() < index as usize {
                table.resize(index as usize, 0);
            }
            table.push(value);
        }
    }
}
