//! Graph rewriting from a Rust program.

use std::path::Path;
use std::rc::Rc;

use graphlet_analysis::ir::{ClassId, EntityKind, RuleId};

use crate::fault::{Fault, fail, suggestion};
use crate::formats::grs::{attribute_of, read_attribute};
use crate::graph::{Elem, NewElement};
use crate::host::Host;
use crate::machine::Machine;
use crate::rules::{self, Match};
use crate::shell::{Error, Shell};
use crate::value::Value;

/// A graph, and the rules that work on it.
///
/// Classes, attributes and rules are named as in their files, with their packages. An [`Elem`] or a
/// [`Match`] means something only to the engine that gave it out.
pub struct Engine {
    shell: Shell,
}

impl Engine {
    /// Loads a `.grg` or `.gm` file of the host's, and starts an empty graph.
    pub fn load(host: impl Host + 'static, rules: impl AsRef<Path>) -> Result<Self, Error> {
        let mut shell = Shell::new(host);
        shell.new_graph(&rules.as_ref().to_string_lossy(), None)?;
        Ok(Self { shell })
    }

    /// The shell that holds the graph, for commands such as `import`, `export` and `validate`.
    pub fn shell(&mut self) -> &mut Shell {
        &mut self.shell
    }

    /// Adds a node whose attributes have their initial values.
    pub fn add_node(&mut self, class: &str) -> Result<Elem, Error> {
        self.add(self.class(class, EntityKind::Node)?, None)
    }

    /// Adds an edge whose attributes have their initial values.
    pub fn add_edge(&mut self, class: &str, source: Elem, target: Elem) -> Result<Elem, Error> {
        if [source, target].iter().any(|&end| self.m().store.is_edge(end)) {
            return Err(Fault::new("the ends of an edge have to be nodes").into());
        }
        self.add(self.class(class, EntityKind::Edge)?, Some([source, target]))
    }

    /// Removes an edge, or a node with its edges.
    pub fn remove(&mut self, element: Elem) {
        self.shell.machine.store.remove(element);
    }

    /// The nodes of a class and of its subclasses. `Node` gives all.
    pub fn nodes(&self, class: &str) -> Result<Vec<Elem>, Error> {
        self.elements(class, EntityKind::Node)
    }

    /// The edges of a class and of its subclasses. `AEdge` gives all.
    pub fn edges(&self, class: &str) -> Result<Vec<Elem>, Error> {
        self.elements(class, EntityKind::Edge)
    }

    /// The source and the target. `None` for a node, or for an edge that has been removed.
    pub fn ends(&self, edge: Elem) -> Option<(Elem, Elem)> {
        let store = &self.m().store;
        (store.is_alive(edge) && store.is_edge(edge))
            .then(|| (store.source(edge), store.target(edge)))
    }

    /// The name of an element's class.
    pub fn class_of(&self, element: Elem) -> &str {
        &self.m().model().class(element.class()).name
    }

    /// The value of an attribute.
    pub fn get(&self, element: Elem, attribute: &str) -> Result<Value, Error> {
        let (m, owner) = (self.m(), self.value(element));
        m.store.check_alive(element)?;
        Ok(read_attribute(m, &owner, attribute_of(m, &owner, attribute)?)?.detached())
    }

    /// Sets an attribute. A number is converted to the attribute's type.
    pub fn set(
        &mut self,
        element: Elem,
        attribute: &str,
        value: impl Into<Value>,
    ) -> Result<(), Error> {
        let m = &mut self.shell.machine;
        m.store.check_alive(element)?;
        let attribute = attribute_of(m, &m.store.value(element), attribute)?;
        let value = m.convert(value.into().detached(), &m.model().attribute(attribute).ty)?;
        Ok(m.store.set_attribute(element, attribute, value)?)
    }

    /// An element as a value, to pass to a rule or to store in an attribute.
    pub fn value(&self, element: Elem) -> Value {
        self.m().store.value(element)
    }

    /// A value as `emit` would print it. For an element, that is its name.
    pub fn text(&self, value: &Value) -> String {
        self.m().text(value)
    }

    /// All matches of a rule or test. Read their elements with [`Match::member`].
    pub fn matches(&mut self, rule: &str, arguments: &[Value]) -> Result<Vec<Rc<Match>>, Error> {
        let rule = self.rule(rule)?;
        let find = |m: &mut Machine, start| rules::find(m, rule, start, usize::MAX);
        Ok(self.call(Some(rule), arguments, find)?.0)
    }

    /// Rewrites one of the [`matches`](Self::matches), and gives what its rule returns. It is an
    /// error if an element of the match has been removed since.
    pub fn rewrite(&mut self, found: &Match) -> Result<Vec<Value>, Error> {
        found.elements().try_for_each(|(_, element)| self.m().store.check_alive(element))?;
        Ok(self.call(None, &[], |m, _| rules::rewrite(m, found))?.1)
    }

    /// Rewrites the first match of a rule, and gives what it returns. `None` if nothing matches.
    pub fn apply(&mut self, rule: &str, arguments: &[Value]) -> Result<Option<Vec<Value>>, Error> {
        let rule = self.rule(rule)?;
        let apply = |m: &mut Machine, start| rules::apply_first(m, rule, start);
        let (has_matched, returned) = self.call(Some(rule), arguments, apply)?;
        Ok(has_matched.then_some(returned))
    }

    /// Runs a sequence such as `r* ;> [s]`, and tells whether it succeeded.
    pub fn run(&mut self, sequence: &str) -> Result<bool, Error> {
        Ok(self.shell.run_quietly("exec", sequence)? == Value::Bool(true))
    }

    /// The value of a sequence expression, such as `::result` or `count[?r]`.
    pub fn evaluate(&mut self, expression: &str) -> Result<Value, Error> {
        self.shell.run_quietly("eval", expression)
    }

    fn m(&self) -> &Machine {
        &self.shell.machine
    }

    fn add(&mut self, class: ClassId, ends: Option<[Elem; 2]>) -> Result<Elem, Error> {
        let m = &mut self.shell.machine;
        Ok(m.store.add(m.graph.id(), NewElement { ends, ..NewElement::of(class) })?)
    }

    fn elements(&self, class: &str, kind: EntityKind) -> Result<Vec<Elem>, Error> {
        Ok(self.m().store.elements(self.m().graph.id(), self.class(class, kind)?).collect())
    }

    fn class(&self, name: &str, kind: EntityKind) -> Result<ClassId, Fault> {
        let model = self.m().model();
        let classes = &model.class(kind.root()).descendants;
        model.class_named(name).filter(|&class| classes.contains(class)).ok_or_else(|| {
            let names = classes.iter().map(|class| &model.class(class).name);
            unknown(&format!("{} class", kind.name()), name, names)
        })
    }

    fn rule(&self, name: &str) -> Result<RuleId, Fault> {
        let names = || self.m().program.rules.iter().map(|rule| &rule.name);
        names()
            .position(|own| own == name)
            .map(RuleId::new)
            .ok_or_else(|| unknown("rule", name, names()))
    }

    /// Calls with the arguments of `rule` on the stack, and takes the returned values off it.
    fn call<T>(
        &mut self,
        rule: Option<RuleId>,
        arguments: &[Value],
        call: impl FnOnce(&mut Machine, usize) -> Result<T, Fault>,
    ) -> Result<(T, Vec<Value>), Fault> {
        let m = &mut self.shell.machine;
        let start = m.stack.len();
        if let Some(rule) = rule {
            let converted = converted(m, rule, arguments)?;
            m.stack.extend(converted);
        }
        let result = call(m, start);
        let returned = m.stack.split_off(start.min(m.stack.len()));
        m.flush_emitted()?;
        Ok((result?, returned))
    }
}

fn converted(m: &Machine, rule: RuleId, arguments: &[Value]) -> Result<Vec<Value>, Fault> {
    let (name, rule) = (&m.program.rule(rule).name, &m.program.rule(rule).body);
    if arguments.len() != rule.params.len() {
        fail!(
            "the number of arguments of `{name}` is {}, not {}",
            rule.params.len(),
            arguments.len()
        );
    }
    let types = rule.params.iter().map(|param| &rule.locals[param.index()].ty);
    arguments.iter().zip(types).map(|(argument, ty)| m.convert(argument.clone(), ty)).collect()
}

fn unknown(what: &str, name: &str, candidates: impl Iterator<Item = impl AsRef<str>>) -> Fault {
    Fault::new(format!("unknown {what} `{name}`{}", suggestion(name, candidates)))
}
