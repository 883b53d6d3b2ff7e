//! Creating and deleting a subpattern as a whole.

use std::cell::OnceCell;
use std::sync::Arc;

use graphlet_analysis::ir::{Binding, ClassId, Expr, Program, SubpatternId};

use crate::compute::{Compiler, Source, with_stack};
use crate::fault::{Fault, fail};
use crate::graph::NewElement;
use crate::machine::{Machine, Slot};
use crate::rules::matches::Match;

/// Creates a subpattern's own nodes and edges, and the subpatterns that it uses outright.
pub(super) struct Creation {
    subpattern: SubpatternId,
    args: Box<[Source]>,
    /// Compiled at its first run, since the subpattern may use itself.
    recipe: OnceCell<Recipe>,
}

struct Recipe {
    /// Its frame starts with the parameters.
    frame_size: usize,
    elements: Vec<Element>,
    usages: Vec<Creation>,
}

struct Element {
    slot: Slot,
    class: ClassId,
    /// Those of an edge, as far as the pattern names them.
    ends: Option<[Option<Slot>; 2]>,
}

impl Creation {
    pub(super) fn compile(c: &mut Compiler, subpattern: SubpatternId, args: &[Expr]) -> Creation {
        let args = args.iter().map(|arg| c.source(arg)).collect();
        Creation { subpattern, args, recipe: OnceCell::new() }
    }

    pub(super) fn run(&self, m: &mut Machine) -> Result<(), Fault> {
        let (program, start) = (m.program.clone(), m.stack.len());
        let name = &program.subpattern(self.subpattern).name;
        let recipe = self.recipe.get_or_init(|| Recipe::compile(&program, self.subpattern));
        self.args.iter().try_for_each(|arg| arg.push(m)).inspect_err(|_| m.unwind_to(start))?;
        let saved = m.push_frame_from(start, recipe.frame_size);
        let result = m.nested(|m| {
            recipe.elements.iter().try_for_each(|element| element.create(m, name))?;
            recipe.usages.iter().try_for_each(|usage| usage.run(m))
        });
        m.pop_frame(saved);
        result.map_err(|fault| fault.inside("pattern", name))
    }
}

impl Drop for Recipe {
    /// A subpattern that uses itself outright has made a chain as long as calls may nest.
    fn drop(&mut self) {
        with_stack(|| self.usages.clear());
    }
}

impl Recipe {
    fn compile(program: &Arc<Program>, id: SubpatternId) -> Recipe {
        let item = program.subpattern(id);
        let (body, pattern) = (&item.body, &item.body.pattern);
        let c = &mut Compiler::new(program, &body.locals, item.origin);
        body.params.iter().for_each(|&param| _ = c.slot(param));
        let nodes = pattern.nodes.iter().map(|node| (node, None));
        let edges = pattern.edges.iter().map(|it| (&it.element, Some([it.source, it.target])));
        let mut elements = Vec::new();
        for (element, ends) in nodes.chain(edges).filter(|(it, _)| it.binding == Binding::Search) {
            elements.push(Element {
                slot: c.slot(element.local),
                class: c.local_type(element.local).class().unwrap_or(ClassId::NODE),
                ends: ends.map(|ends| ends.map(|end| end.map(|end| c.slot(end)))),
            });
        }
        let usages =
            pattern.usages.iter().map(|it| Creation::compile(c, it.subpattern, &it.args)).collect();
        Recipe { frame_size: c.frame_size(), elements, usages }
    }
}

impl Element {
    fn create(&self, m: &mut Machine, pattern: &str) -> Result<(), Fault> {
        let living = |end: Option<Slot>| m.store.successor(m.slot(end?).as_elem()?);
        let ends = match self.ends.map(|ends| ends.map(living)) {
            Some([Some(source), Some(target)]) => Some([source, target]),
            Some(_) => fail!("an edge of `{pattern}` cannot be created, since it lacks an end"),
            None => None,
        };
        let new = NewElement { ends, ..NewElement::of(self.class) };
        let elem = m.store.add(m.graph.id(), new)?;
        m.set_slot(self.slot, m.store.value(elem));
        Ok(())
    }
}

/// Removes all that the match and the matches inside it have found.
pub(super) fn remove(m: &mut Machine, found: &Match) {
    let own: Vec<_> =
        found.elements().filter(|(member, _)| member.is_own).map(|(_, elem)| elem).collect();
    with_stack(|| found.parts.borrow().iter().flatten().for_each(|inner| remove(m, inner)));
    for is_edge in [true, false] {
        for &elem in &own {
            if let Some(elem) =
                m.store.successor(elem).filter(|&elem| m.store.is_edge(elem) == is_edge)
            {
                m.store.remove(elem);
            }
        }
    }
}
