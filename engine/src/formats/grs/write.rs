//! Writes a graph with all that it refers to: its objects, its subgraphs, and theirs.
//!
//! Constructors hold the plain attributes. Those that refer to something are assigned afterwards
//! from a queue, so that cycles and long chains need no nesting.

use std::collections::VecDeque;
use std::io::Write;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{AttrId, ClassId, Name, Program, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Quoted, write_plain};
use crate::compute::with_stack;
use crate::files::WriteError;
use crate::formats::model_file;
use crate::graph::{Elem, ElemName, GraphId, GraphRef, Side, Store};
use crate::machine::Machine;
use crate::value::{Object, Value};

pub(super) type Written = Result<(), WriteError>;

#[derive(Clone, Default)]
pub(crate) struct Options {
    /// Leaves out the first command, so that the file adds to a graph when it is included.
    pub(crate) no_new_graph: bool,
    pub(crate) skip: Vec<(ClassId, AttrId)>,
    /// Has the first command load the rules too, and not just the model.
    pub(crate) prefers_rules: bool,
}

/// Remembers what a file already holds.
pub(crate) struct Writer {
    program: Arc<Program>,
    skip: Vec<(ClassId, AttrId)>,
    /// With the name that is unique in the file.
    graphs: FxHashMap<GraphId, (GraphRef, Name)>,
    graph_names: FxHashSet<Name>,
    /// The graph that the file's last command left as the current one.
    current: GraphId,
    pub(super) objects: Vec<KnownObject>,
    object_numbers: FxHashMap<*const Object, usize>,
    /// Attributes still to be assigned, each with the graph in which its names are looked up.
    pending: VecDeque<(GraphId, Value, AttrId)>,
    /// How many values were written as `null`, since the format cannot hold them.
    pub(super) lost: usize,
}

pub(super) struct KnownObject {
    pub(super) object: Rc<Object>,
    pub(super) graph: GraphId,
    name: Name,
}

/// Writes a whole file. More can be added with the writer.
pub(crate) fn export(
    m: &mut Machine,
    graph: &GraphRef,
    path: &Path,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Writer, WriteError> {
    let name = Name::new(m.store.graph_name(graph.id()));
    writeln!(out, "# begin of graph {} saved by Graphlet", Quoted(&name))?;
    if !options.no_new_graph {
        let model = model_file(m, path, options.prefers_rules);
        let model = model.strip_suffix(".gm").unwrap_or(&model);
        writeln!(out, "new graph {} {}", Quoted(model), Quoted(&name))?;
    }
    let mut writer = Writer {
        program: m.program.clone(),
        skip: options.skip.clone(),
        graphs: [(graph.id(), (graph.clone(), name.clone()))].into_iter().collect(),
        graph_names: [name].into_iter().collect(),
        current: graph.id(),
        objects: Vec::new(),
        object_numbers: FxHashMap::default(),
        pending: VecDeque::new(),
        lost: 0,
    };
    writer.elements(&m.store, graph.id(), out)?;
    writer.finish(&m.store, graph.id(), out)?;
    writer.report_losses(m, path);
    Ok(writer)
}

impl Writer {
    pub(super) fn knows(&self, graph: GraphId) -> bool {
        self.graphs.contains_key(&graph)
    }

    pub(crate) fn report_losses(&mut self, m: &mut Machine, path: &Path) {
        if self.lost > 0 {
            m.host.report(&format!(
                "Warning: {} has `null` for {} of the values, since the format cannot hold a match, \
                 a type or an element of another graph",
                path.display(),
                std::mem::take(&mut self.lost),
            ));
        }
    }

    fn elements(&mut self, store: &Store, graph: GraphId, out: &mut dyn Write) -> Written {
        let nodes = || store.elements(graph, ClassId::NODE);
        let edges = nodes().flat_map(|node| store.edges_at(node, Side::Source));
        nodes().chain(edges).try_for_each(|element| self.creation(store, graph, element, out))
    }

    /// The `new` command of an element. Its graph has to be the current one.
    pub(super) fn creation(
        &mut self,
        store: &Store,
        graph: GraphId,
        element: Elem,
        out: &mut dyn Write,
    ) -> Written {
        let class = &store.model().class(element.class()).name;
        let is_edge = store.is_edge(element);
        out.write_all(b"new ")?;
        if is_edge {
            write!(out, "@({}) - ", Named(store, store.source(element)))?;
        }
        write!(out, ":{class}($ = {}", Named(store, element))?;
        self.attributes(store, graph, &store.value(element), element.class(), out)?;
        if is_edge {
            write!(out, " -> @({})", Named(store, store.target(element)))?;
        }
        Ok(out.write_all(b"\n")?)
    }

    /// The rest of a constructor.
    fn attributes(
        &mut self,
        store: &Store,
        graph: GraphId,
        owner: &Value,
        class: ClassId,
        out: &mut dyn Write,
    ) -> Written {
        let model = store.model();
        for &attribute in &model.class(class).attributes {
            let value = attribute_value(store, owner, attribute)?;
            let has_initial =
                || model.class(class).initial_values.iter().any(|it| it.0 == attribute);
            let is_skipped = |&(of, skipped): &_| skipped == attribute && model.is_a(class, of);
            if value.is_null() && !has_initial() || self.skip.iter().any(is_skipped) {
                continue;
            }
            let definition = model.attribute(attribute);
            if is_plain(&definition.ty) {
                write!(out, ", {} = ", definition.name)?;
                self.value(store, graph, &value, out)?;
            } else if value.size() != Some(0) {
                self.pending.push_back((graph, owner.clone(), attribute));
            }
        }
        Ok(out.write_all(b")")?)
    }

    pub(super) fn assign_later(&mut self, graph: GraphId, owner: Value, attribute: AttrId) {
        self.pending.push_back((graph, owner, attribute));
    }

    /// Writes the assignments that are due, and leaves `graph` as the current graph.
    pub(super) fn finish(&mut self, store: &Store, graph: GraphId, out: &mut dyn Write) -> Written {
        while let Some((graph, owner, attribute)) = self.pending.pop_front() {
            let value = attribute_value(store, &owner, attribute)?;
            self.prepare(store, graph, &value, out)?;
            self.value(store, graph, &owner, out)?;
            write!(out, ".{} = ", store.model().attribute(attribute).name)?;
            self.value(store, graph, &value, out)?;
            out.write_all(b"\n")?;
        }
        self.enter(graph, out)
    }

    /// A command that sets a variable.
    pub(crate) fn variable(
        &mut self,
        store: &Store,
        name: &str,
        value: &Value,
        out: &mut dyn Write,
    ) -> Written {
        let graph = self.current;
        // Text stands for a graph only where a graph is expected, and a variable expects nothing.
        let value =
            if matches!(value, Value::Graph(_)) { &Value::Type(ClassId::NODE) } else { value };
        self.prepare(store, graph, value, out)?;
        write!(out, "::{name} = ")?;
        self.value(store, graph, value, out)?;
        out.write_all(b"\n")?;
        self.finish(store, graph, out)
    }

    /// Writes the graphs in `value` that the file lacks, then turns to `graph`.
    fn prepare(
        &mut self,
        store: &Store,
        graph: GraphId,
        value: &Value,
        out: &mut dyn Write,
    ) -> Written {
        for part in entries(value).unwrap_or_else(|| vec![value.clone()]) {
            if let Value::Graph(subgraph) = part
                && !self.knows(subgraph.id())
            {
                let own = store.graph_name(subgraph.id());
                let mut name = Name::new(own);
                for number in self.graphs.len().. {
                    if self.graph_names.insert(name.clone()) {
                        break;
                    }
                    name = format!("{own}_{number}").into();
                }
                writeln!(out, "add new graph {}", Quoted(&name))?;
                self.current = subgraph.id();
                self.graphs.insert(self.current, (subgraph, name));
                self.elements(store, self.current, out)?;
            }
        }
        self.enter(graph, out)
    }

    pub(super) fn enter(&mut self, graph: GraphId, out: &mut dyn Write) -> Written {
        if std::mem::replace(&mut self.current, graph) != graph {
            writeln!(out, "in {}", Quoted(&self.graphs[&graph].1))?;
        }
        Ok(())
    }

    fn value(
        &mut self,
        store: &Store,
        graph: GraphId,
        value: &Value,
        out: &mut dyn Write,
    ) -> Written {
        match value {
            _ if write_plain(out, value, store.model())? => {}
            &Value::Node(element) | &Value::Edge(element)
                if store.graph_id_of(element) == Some(graph) =>
            {
                write!(out, "@({})", Named(store, element))?;
            }
            &Value::Node(element) | &Value::Edge(element) if !store.is_alive(element) => {
                out.write_all(b"null")?
            }
            Value::Graph(subgraph) if let Some((_, name)) = self.graphs.get(&subgraph.id()) => {
                write!(out, "{}", Quoted(name))?;
            }
            Value::Object(object) => self.object(store, graph, object, out)?,
            _ if let Some(ty) = container_type(value, &self.program) => {
                write_container(out, &ty, value, |out, entry| {
                    self.value(store, graph, entry, out)
                })?;
            }
            _ => {
                self.lost += 1;
                out.write_all(b"null")?;
            }
        }
        Ok(())
    }

    fn object(
        &mut self,
        store: &Store,
        graph: GraphId,
        object: &Rc<Object>,
        out: &mut dyn Write,
    ) -> Written {
        if let Some(&number) = self.object_numbers.get(&Rc::as_ptr(object)) {
            return Ok(write!(out, "@@(\"{}\")", self.objects[number].name)?);
        }
        let number = self.objects.len();
        // GrShell wants a number. Only a transient object, which it never exports, may need to keep
        // clear of the ids.
        let name = Name::new(match (store.model().unique_objects, object.id()) {
            (false, _) => format!("%{number:X}"),
            (true, Object::NO_ID) => format!("%_{number}"),
            (true, id) => format!("%{id:X}"),
        });
        write!(out, "new {}@(% = \"{name}\"", store.model().class(object.class()).name)?;
        self.object_numbers.insert(Rc::as_ptr(object), number);
        self.objects.push(KnownObject { object: object.clone(), graph, name });
        self.attributes(store, graph, &Value::Object(object.clone()), object.class(), out)
    }
}

/// Writes `set<int>{1,2}` and its kin, where `ty` is the part before the brace.
pub(crate) fn write_container(
    out: &mut dyn Write,
    ty: &str,
    container: &Value,
    mut write_entry: impl FnMut(&mut dyn Write, &Value) -> Written,
) -> Written {
    let is_map = matches!(container, Value::Map(_));
    let [open, close] =
        if is_map || matches!(container, Value::Set(_)) { ['{', '}'] } else { ['[', ']'] };
    write!(out, "{ty}{open}")?;
    for (number, entry) in entries(container).unwrap_or_default().iter().enumerate() {
        if number > 0 {
            out.write_all(if is_map && number % 2 == 1 { b"->" } else { b"," })?;
        }
        with_stack(|| write_entry(out, entry))?;
    }
    Ok(write!(out, "{close}")?)
}

/// The entries of a container. A map's keys and values take turns.
pub(crate) fn entries(value: &Value) -> Option<Vec<Value>> {
    match value {
        Value::Map(map) => {
            Some(map.items().iter().flat_map(|(k, v)| [k.clone(), v.clone()]).collect())
        }
        _ => value.to_vec(),
    }
}

fn attribute_value(store: &Store, owner: &Value, attribute: AttrId) -> Result<Value, WriteError> {
    Ok(match (owner, owner.as_elem()) {
        (Value::Object(object), _) => object.get(store.model(), attribute),
        (_, Some(element)) => store.attribute(element, attribute)?,
        _ => Value::Null,
    })
}

/// Whether values of this type refer to nothing.
fn is_plain(ty: &Type) -> bool {
    match ty {
        Type::Set(item) | Type::Array(item) | Type::Deque(item) => is_plain(item),
        Type::Map(key, item) => is_plain(key) && is_plain(item),
        _ => ty.class().is_none() && !matches!(ty, Type::Graph | Type::Any),
    }
}

/// The type of a container, unless the value is none or commands cannot spell its type.
pub(crate) fn container_type(value: &Value, program: &Program) -> Option<String> {
    let ty = value.container_type()?;
    let (Type::Array(item) | Type::Set(item) | Type::Deque(item) | Type::Map(_, item)) = &**ty
    else {
        return None;
    };
    (!matches!(**item, Type::Match(_))).then(|| program.spell(ty))
}

/// An element's name, in quotes.
pub(super) struct Named<'a>(pub(super) &'a Store, pub(super) Elem);

impl std::fmt::Display for Named<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0.name(self.1) {
            ElemName::Text(text) => Quoted(text).fmt(out),
            number => write!(out, "\"{number}\""),
        }
    }
}
