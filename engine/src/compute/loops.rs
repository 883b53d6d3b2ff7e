//! The heads of `for` loops, in statements and in sequences.

use graphlet_analysis::ir::{
    Builtin, ClassId, Expr, ExprKind, GraphOp, IteratedId, Iteration, IterationSource, LocalId,
    Member, Name, Neighbours, Type,
};

use smallvec::SmallVec;

use super::target::Variable;
use super::{Compiler, ForEach, IteratedUse, Round};
use crate::builtins::{Args, count, entry_type, expected};
use crate::fault::{Blame, Fault, Place};
use crate::graph::Elem;
use crate::machine::Machine;
use crate::value::Value;

/// The variable of a loop over elements.
struct Visitor(Variable, Place);

impl Visitor {
    /// Skips an element that an earlier round has deleted.
    #[inline]
    fn visit(&self, m: &mut Machine, elem: Elem, round: Round) -> Result<bool, Fault> {
        if !m.store.is_alive(elem) {
            return Ok(true);
        }
        self.0.set(m, m.store.value(elem)).at(&self.1)?;
        round(m)
    }
}

/// The key and value at `cursor`. A loop's body may change the container, so it is not borrowed.
#[inline]
fn advance(container: &Value, cursor: &mut usize) -> Option<(Value, Value)> {
    fn indexed(item: Option<&Value>, cursor: &mut usize) -> Option<(Value, Value)> {
        *cursor += 1;
        Some((count(*cursor - 1), item?.share()))
    }
    match container {
        Value::Set(set) => set.items().advance(cursor).map(|(key, ())| (Value::Null, key.share())),
        Value::Map(map) => {
            map.items().advance(cursor).map(|(key, value)| (key.share(), value.share()))
        }
        Value::Array(array) => indexed(array.items().get(*cursor), cursor),
        Value::Deque(deque) => indexed(deque.items().get(*cursor), cursor),
        _ => None,
    }
}

impl Compiler<'_> {
    pub(crate) fn iteration(&mut self, iteration: &Iteration) -> ForEach {
        self.loop_head(iteration, true)
    }

    /// `reshapes` tells whether the body may add, remove or reorder elements.
    pub(super) fn loop_head(&mut self, iteration: &Iteration, reshapes: bool) -> ForEach {
        let variable = iteration.variable;
        match &iteration.source {
            IterationSource::Range(first, last) => self.over_range(variable, first, last),
            IterationSource::Query(query) => match &query.kind {
                ExprKind::Builtin(Builtin::Graph(GraphOp::Nodes), args) => {
                    self.over_class(variable, query, args, ClassId::NODE, reshapes)
                }
                ExprKind::Builtin(Builtin::Graph(GraphOp::Edges), args) => {
                    self.over_class(variable, query, args, ClassId::AEDGE, reshapes)
                }
                ExprKind::Builtin(Builtin::Neighbours(kind), args) => {
                    self.over_neighbours(variable, query, *kind, args)
                }
                ExprKind::IndexQuery(index) => {
                    let (access, visitor) =
                        (self.index_access(&index.access), self.visitor(variable, query));
                    Box::new(move |m, round| {
                        let mut walk = access.start(m)?;
                        while let Some(elem) = walk.next(&m.store)
                            && visitor.visit(m, elem, round)?
                        {}
                        Ok(())
                    })
                }
                _ => self.over_container(iteration, query),
            },
            IterationSource::Container(container) => self.over_container(iteration, container),
        }
    }

    fn visitor(&mut self, variable: LocalId, query: &Expr) -> Visitor {
        Visitor(self.variable(variable, entry_type(&query.ty)), self.place(query.loc))
    }

    fn over_range(&mut self, variable: LocalId, first: &Expr, last: &Expr) -> ForEach {
        let (first, last) = (self.operand::<i32>(first), self.operand::<i32>(last));
        let variable = self.variable(variable, &Type::Int);
        Box::new(move |m, round| {
            let (mut number, last) = (first.get(m)?, last.get(m)?);
            let step = if number <= last { 1 } else { -1 };
            loop {
                variable.set(m, Value::Int(number))?;
                if !round(m)? || number == last {
                    return Ok(());
                }
                number += step;
            }
        })
    }

    fn over_container(&mut self, iteration: &Iteration, container: &Expr) -> ForEach {
        let (key_type, value_type) = match (&container.ty, iteration.key) {
            (Type::Map(domain, range), Some(_)) => (&**domain, &**range),
            (Type::Array(entry) | Type::Deque(entry), _) => (&Type::Int, &**entry),
            (other, _) => (&Type::Dynamic, entry_type(other)),
        };
        let key_variable = iteration.key.map(|key| self.variable(key, key_type));
        let variable = self.variable(iteration.variable, value_type);
        let (place, container) = (self.place(container.loc), self.source(container));
        Box::new(move |m, round| {
            let container = container.get(m)?;
            container.size().ok_or_else(|| expected("a container", &container).at(&place))?;
            let mut cursor = 0;
            while let Some((key, mut value)) = advance(&container, &mut cursor) {
                match (&key_variable, &container) {
                    (Some(key_variable), _) => key_variable.set(m, key).at(&place)?,
                    (None, Value::Map(_)) => value = key,
                    (None, _) => key.discard(),
                }
                variable.set(m, value).at(&place)?;
                if !round(m)? {
                    break;
                }
            }
            Ok(())
        })
    }

    fn over_class(
        &mut self,
        variable: LocalId,
        query: &Expr,
        args: &[Expr],
        root: ClassId,
        reshapes: bool,
    ) -> ForEach {
        let (args, visitor) = (self.sources(args), self.visitor(variable, query));
        Box::new(move |m, round| {
            let class =
                args.with(m, |m, args| Args(args).class(m.model(), 0, root)).at(&visitor.1)?;
            let graph = m.graph.clone();
            for position in 0..m.store.subclasses(class).len() {
                let exact = m.store.subclasses(class)[position];
                let (mut next, size) = m.store.class_ring(graph.id(), exact);
                // Walking the ring itself is cheaper, above all for a loop that ends early.
                let listed: Option<Vec<_>> =
                    reshapes.then(|| m.store.elements_exactly(graph.id(), exact).collect());
                for at in 0..size as usize {
                    let elem = match &listed {
                        Some(listed) => listed[at],
                        None => m.store.elem_at(next),
                    };
                    next = m.store.reading().next_in_class(elem.index());
                    if !visitor.visit(m, elem, round)? {
                        return Ok(());
                    }
                }
            }
            Ok(())
        })
    }

    fn over_neighbours(
        &mut self,
        variable: LocalId,
        query: &Expr,
        kind: Neighbours,
        args: &[Expr],
    ) -> ForEach {
        let (args, visitor) = (self.walk_args(kind, args), self.visitor(variable, query));
        Box::new(move |m, round| {
            let mut elements = SmallVec::new();
            args.get(m).at(&visitor.1)?.list(&m.store, &mut elements);
            for &elem in &elements {
                if !visitor.visit(m, elem, round)? {
                    break;
                }
            }
            Ok(())
        })
    }

    pub(super) fn over_iterated(
        &mut self,
        iterated: IteratedId,
        member: &Name,
        variable: LocalId,
    ) -> ForEach {
        let matches = self.iterated_slot(IteratedUse::Matches(iterated));
        let member = Member::Named(member.clone());
        let variable = self.slot(variable);
        Box::new(move |m, round| {
            let (matches, mut cursor) = (m.slot(matches).clone(), 0);
            while let Some((_, found)) = advance(&matches, &mut cursor) {
                m.set_slot(variable, m.member(&found, &member)?);
                if !round(m)? {
                    break;
                }
            }
            Ok(())
        })
    }
}
