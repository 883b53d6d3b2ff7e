//! Adding, removing, retyping and redirecting elements.

use graphlet_analysis::ir::ClassId;

use super::arena::{CLASS_LINK, Flag, Index, Link, NIL};
use super::log::{Change, Undo};
use super::rings::{link_end, unlink_end};
use super::{Elem, GraphId, Side, Store};
use crate::fault::{Fault, fail};

/// What a new element starts from.
#[derive(Clone, Copy)]
pub(crate) struct NewElement<'a> {
    pub(crate) class: ClassId,
    /// Its source and target, if it is an edge.
    pub(crate) ends: Option<[Elem; 2]>,
    /// An element of any graph whose attributes it takes. Containers are copied, objects shared.
    pub(crate) like: Option<Elem>,
    /// Without one, it gets the next automatic name.
    pub(crate) name: Option<&'a str>,
}

impl NewElement<'_> {
    pub(crate) fn of(class: ClassId) -> Self {
        NewElement { class, ends: None, like: None, name: None }
    }
}

impl Store {
    /// Adds a node of a class that is known not to be abstract.
    #[inline(never)]
    pub(crate) fn add_node(&mut self, graph: GraphId, class: ClassId) -> Elem {
        self.create(graph, class, None)
    }

    /// Adds an edge of a class that is known not to be abstract, in the graph of its ends.
    #[inline]
    pub(crate) fn add_edge(
        &mut self,
        class: ClassId,
        source: Elem,
        target: Elem,
    ) -> Result<Elem, Fault> {
        self.join(class, [source, target]).ok_or_else(|| self.apart(source, target))
    }

    /// As `add_edge`. None unless both ends are alive, and in one graph.
    #[inline(never)]
    pub(crate) fn join(&mut self, class: ClassId, [source, target]: [Elem; 2]) -> Option<Elem> {
        let graph = self.graph_of_both(source, target)?;
        Some(self.create(graph, class, Some([source.index(), target.index()])))
    }

    #[inline(always)]
    fn create(&mut self, graph: GraphId, class: ClassId, ends: Option<[Index; 2]>) -> Elem {
        let name = self.next_number(graph);
        let elem = self.allocate_with(graph, class, ends.unwrap_or([NIL; 2]), name);
        self.insert(graph, elem, ends.is_some());
        elem
    }

    /// An element that is deleted from the start, as is one made from what a rule has deleted.
    #[cold]
    pub(crate) fn add_deleted(&mut self, graph: GraphId, class: ClassId) -> Elem {
        let elem = self.allocate(graph, class);
        self.name_automatically(graph, elem);
        self.bury(elem.index());
        elem
    }

    /// Adds any element, after checking all that can be wrong with it.
    pub(crate) fn add(&mut self, graph: GraphId, new: NewElement<'_>) -> Result<Elem, Fault> {
        self.check_concrete(new.class)?;
        let is_edge = self.layout.class(new.class).is_edge;
        if is_edge != new.ends.is_some() || !is_edge && !self.model.is_a(new.class, ClassId::NODE) {
            let kind = if new.ends.is_some() { "an edge" } else { "a node" };
            fail!("`{}` is not {kind} type", self.model.class(new.class).name);
        }
        let graph = match new.ends {
            Some([source, target]) => self.common_graph(source, target)?,
            None => graph,
        };
        if let Some(name) = new.name {
            self.check_name_free(graph, name)?;
        }
        let elem = self.allocate(graph, new.class);
        if let Some(like) = new.like {
            if self.arena.get(like).is_none() {
                self.bury(elem.index());
                return Err(self.deleted(like));
            }
            self.copy_attributes(like, elem);
        }
        if let Some(ends) = new.ends {
            self.arena[elem.index()].ends = ends.map(Elem::index);
        }
        match new.name {
            Some(name) => self.give_name(graph, elem, name),
            None => self.name_automatically(graph, elem),
        }
        self.insert(graph, elem, is_edge);
        Ok(elem)
    }

    #[inline(always)]
    fn common_graph(&self, first: Elem, second: Elem) -> Result<GraphId, Fault> {
        self.graph_of_both(first, second).ok_or_else(|| self.apart(first, second))
    }

    #[inline(always)]
    fn graph_of_both(&self, first: Elem, second: Elem) -> Option<GraphId> {
        self.graph_id_of(first).filter(|&it| self.graph_id_of(second) == Some(it))
    }

    #[cold]
    fn apart(&self, first: Elem, second: Elem) -> Fault {
        match [first, second].into_iter().find(|&elem| !self.is_alive(elem)) {
            Some(elem) => self.deleted(elem),
            None => Fault::new("an edge cannot join elements of two graphs"),
        }
    }

    /// Puts a named record into its graph.
    #[inline(always)]
    pub(super) fn insert(&mut self, graph: GraphId, elem: Elem, is_edge: bool) {
        let (records, kept) = (&mut self.arena.records[..], &mut self.graphs[graph.index()]);
        records[elem.index() as usize].set(Flag::Alive, true);
        kept.rings[elem.class().index()].link(records, elem.index());
        if is_edge {
            link_end(records, elem, Side::Source);
            link_end(records, elem, Side::Target);
        }
        kept.changes += 1;
        if kept.names.has_tables() || self.model.unique_ids || self.watched {
            self.after_insertion(graph, elem);
        }
    }

    #[inline(never)]
    fn after_insertion(&mut self, graph: GraphId, elem: Elem) {
        self.enter_name(graph, elem);
        if self.model.unique_ids {
            self.assign_unique_id(graph, elem);
        }
        if self.watched {
            self.index_element(graph, elem);
            self.log.push_for(graph, Undo::Added(elem));
            self.announce(Change::Added(elem));
        }
    }

    /// Removes an edge, or a node with its edges. Removing it again does nothing.
    #[inline]
    pub(crate) fn remove(&mut self, elem: Elem) {
        if self.is_edge(elem) { _ = self.remove_edge(elem) } else { self.remove_node(elem) }
    }

    /// Tells whether it was still there.
    #[inline(never)]
    pub(crate) fn remove_edge(&mut self, edge: Elem) -> bool {
        self.graph_id_of(edge).map(|graph| self.extract(graph, edge, true)).is_some()
    }

    pub(crate) fn remove_node(&mut self, node: Elem) {
        let Some(graph) = self.graph_id_of(node) else { return };
        for side in Side::BOTH {
            while let (head, 1..) = self.reading().edge_ring(node.index(), side) {
                self.remove_edge(self.elem_at(self.reading().next_edge(head, side)));
            }
        }
        self.extract(graph, node, false);
    }

    #[inline(always)]
    fn extract(&mut self, graph: GraphId, elem: Elem, is_edge: bool) {
        let logged = self.watched && self.before_extraction(graph, elem);
        let (records, kept) = (&mut self.arena.records[..], &mut self.graphs[graph.index()]);
        records[elem.index() as usize].set(Flag::Alive, false);
        kept.rings[elem.class().index()].unlink(records, elem.index());
        if is_edge {
            unlink_end(records, elem, Side::Source);
            unlink_end(records, elem, Side::Target);
        }
        kept.changes += 1;
        if kept.names.has_tables() || self.model.unique_ids {
            self.after_extraction(graph, elem);
        }
        if !logged {
            self.bury(elem.index());
        }
    }

    #[inline(never)]
    fn after_extraction(&mut self, graph: GraphId, elem: Elem) {
        self.withdraw_name(graph, elem);
        if self.model.unique_ids {
            self.release_unique_id(graph, elem);
        }
    }

    /// Whether the log has taken the element over.
    #[inline(never)]
    fn before_extraction(&mut self, graph: GraphId, elem: Elem) -> bool {
        self.announce(Change::Removing(elem));
        self.unindex_element(graph, elem);
        self.log.push_for(graph, Undo::Removed(elem))
    }

    /// Removes all elements.
    pub(crate) fn clear(&mut self, graph: GraphId) {
        for node in self.elements(graph, ClassId::NODE).collect::<Vec<_>>() {
            self.remove_node(node);
        }
    }

    /// Replaces an element by one of another class, which keeps its name, unique id, edges or
    /// ends, and the attributes that both classes have. The old one counts as deleted.
    pub(crate) fn retype(&mut self, old: Elem, class: ClassId) -> Result<Elem, Fault> {
        let Some(graph) = self.graph_id_of(old) else { return Err(self.deleted(old)) };
        self.check_concrete(class)?;
        let root = if self.is_edge(old) { ClassId::AEDGE } else { ClassId::NODE };
        if !self.model.is_a(class, root) {
            let [from, to] = [old.class(), class].map(|class| &self.model.class(class).name);
            fail!("an element of type `{from}` cannot be retyped to `{to}`");
        }
        // A migration retypes the elements of a class in their order.
        if self.reading().outgrows_cache() {
            self.reading().prefetch_for_retyping(old.index(), root == ClassId::AEDGE);
        }
        let new = self.allocate(graph, class);
        self.copy_attributes(old, new);
        self.substitute(graph, old, new);
        Ok(new)
    }

    /// Puts the record `new` in the place of `old`.
    pub(super) fn substitute(&mut self, graph: GraphId, old: Elem, new: Elem) {
        if self.watched {
            self.unindex_with_edges(graph, old);
        }
        self.exchange_in_classes(graph, old, new);
        if self.is_edge(old) {
            self.take_over_ends(old, new);
        } else {
            self.take_over_edges(old.index(), new.index());
        }
        self.take_over_name(graph, old, new);
        self.take_over_visited(old, new);
        self.set_tag(new, self.tag(old));
        if self.model.unique_ids {
            self.take_over_unique_id(graph, old, new);
        }
        let record = &mut self.arena[new.index()];
        record.set(Flag::Retyped, false);
        record.set(Flag::Alive, true);
        let (record, successor) = (&mut self.arena[old.index()], new.to_word());
        record.set(Flag::Alive, false);
        record.set(Flag::Retyped, true);
        record.links[CLASS_LINK] =
            Link { previous: successor as u32, next: (successor >> 32) as u32 };
        // GrGen.NET counts a node's retyping twice.
        self.graphs[graph.index()].changes += if self.is_edge(old) { 1 } else { 2 };
        if self.watched {
            self.index_with_edges(graph, new);
            self.announce(Change::Retyped { old, new });
        }
        if !(self.watched && self.log.push_for(graph, Undo::Retyped { old, new })) {
            self.bury(old.index());
        }
    }

    /// The living element that `elem` is, or has been retyped to.
    #[inline]
    pub(crate) fn successor(&self, mut elem: Elem) -> Option<Elem> {
        loop {
            let record = self.arena.get(elem)?;
            if record.is_alive() {
                return Some(elem);
            }
            if !record.has(Flag::Retyped) {
                return None;
            }
            let Link { previous, next } = record.links[CLASS_LINK];
            elem = Elem::from_word(u64::from(previous) | u64::from(next) << 32)?;
        }
    }

    /// Moves an edge's source, its target or both.
    pub(crate) fn redirect(&mut self, edge: Elem, ends: [Option<Elem>; 2]) -> Result<(), Fault> {
        let mut graph = self.common_graph(edge, edge)?;
        for node in ends.into_iter().flatten() {
            graph = self.common_graph(edge, node)?;
        }
        if self.watched {
            self.unindex_element(graph, edge);
            let ends = Side::BOTH.map(|side| self.end(edge, side));
            self.log.push_for(graph, Undo::Redirected(edge, ends));
        }
        for (side, node) in Side::BOTH.into_iter().zip(ends) {
            if let Some(node) = node {
                unlink_end(&mut self.arena.records, edge, side);
                self.arena[edge.index()].ends[side as usize] = node.index();
                link_end(&mut self.arena.records, edge, side);
            }
        }
        self.graphs[graph.index()].changes += 1;
        if self.watched {
            self.index_element(graph, edge);
            self.announce(Change::Redirected(edge));
        }
        Ok(())
    }

    /// Moves the edges of `source` to `target`, and removes `source`.
    pub(crate) fn merge(&mut self, target: Elem, source: Elem) -> Result<(), Fault> {
        self.common_graph(target, source)?;
        if target == source {
            return Ok(());
        }
        for side in Side::BOTH {
            while let (head, 1..) = self.reading().edge_ring(source.index(), side) {
                let ends = Side::BOTH.map(|side| {
                    (self.reading().end_index(head, side) == source.index()).then_some(target)
                });
                self.redirect(self.elem_at(head), ends)?;
            }
        }
        self.remove_node(source);
        Ok(())
    }
}
