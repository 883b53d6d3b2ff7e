//! What the names in commands stand for: variables, elements, objects and subgraphs.

use std::rc::Rc;

use graphlet_analysis::ir::{AttrId, ClassId, ClassKind, EntityKind, Member, Name, Reference};
use rustc_hash::FxHashMap;

use crate::fault::{Fault, fail};
use crate::graph::{Elem, GraphRef};
use crate::machine::Machine;
use crate::objects::object_id;
use crate::value::{Object, Value};

pub(crate) struct Directory {
    graphs: FxHashMap<Name, GraphRef>,
    objects: FxHashMap<Name, Rc<Object>>,
    /// A file has variables of its own. The shell's are the global ones.
    variables: Option<FxHashMap<Name, Value>>,
    main: GraphRef,
    /// Added to the ids that the commands give to objects, to keep clear of those that exist.
    first_id: i64,
    /// The objects with no id that have been shown, numbered in that order: transient ones apart.
    shown: [FxHashMap<*const Object, i64>; 2],
    /// Empty, and kept so that a constructor need not allocate.
    pub(super) spare_values: Vec<(AttrId, Value)>,
}

impl Directory {
    pub(crate) fn of_shell(main: &GraphRef) -> Self {
        let (graphs, objects, shown, spare_values) = Default::default();
        let main = main.clone();
        Self { graphs, objects, variables: None, main, first_id: 0, shown, spare_values }
    }

    pub(crate) fn of_file(m: &Machine, main: &GraphRef) -> Self {
        let first_id = m.objects.next_id();
        Self { variables: Some(FxHashMap::default()), first_id, ..Self::of_shell(main) }
    }

    pub(crate) fn main_graph(&self) -> &GraphRef {
        &self.main
    }

    /// The objects that the commands have given names to.
    pub(crate) fn objects(&self) -> impl Iterator<Item = &Rc<Object>> {
        self.objects.values()
    }

    /// A value as the shell shows it. An object with no id gets a name, which commands can use.
    pub(crate) fn text(&mut self, m: &Machine, value: &Value) -> String {
        m.text_with(value, &mut |object| {
            if object.id() != Object::NO_ID {
                return object.id();
            }
            let is_transient = m.model().class(object.class()).kind == ClassKind::Transient;
            let shown = &mut self.shown[usize::from(is_transient)];
            let next = shown.len() as i64;
            *shown.entry(Rc::as_ptr(object)).or_insert_with(|| {
                let sign = if is_transient { '&' } else { '%' };
                self.objects.insert(format!("{sign}{next:X}").into(), object.clone());
                next
            })
        })
    }

    /// Starts a subgraph and makes it the current graph.
    pub(crate) fn new_subgraph(&mut self, m: &mut Machine, name: &str) {
        m.graph = m.store.new_graph(name);
        self.graphs.insert(name.into(), m.graph.clone());
    }

    pub(crate) fn graph(&self, m: &Machine, name: &str) -> Result<GraphRef, Fault> {
        let main = Some(&self.main).filter(|main| m.store.graph_name(main.id()) == name);
        let found = self.graphs.get(name).or(main).cloned();
        found.ok_or_else(|| Fault::new(format!("there is no graph named \"{name}\"")))
    }

    /// An object whose name, if it has one, asks for an id too.
    pub(super) fn add_object(
        &mut self,
        m: &mut Machine,
        class: ClassId,
        name: Option<&Name>,
    ) -> Rc<Object> {
        let object = match name.and_then(|name| object_id(name)) {
            Some(id) => m.new_object_with_id(class, self.first_id.saturating_add(id)),
            None => m.new_object(class),
        };
        self.objects.extend(name.map(|name| (name.clone(), object.clone())));
        object
    }

    /// Null if it is not set, or holds a deleted element. A retyped element is followed.
    pub(crate) fn variable(&self, m: &Machine, name: &str) -> Value {
        m.followed(&match &self.variables {
            Some(variables) => variables.get(name).cloned().unwrap_or_default(),
            None => m.globals.get(name),
        })
    }

    pub(super) fn set_variable(&mut self, m: &mut Machine, name: &Name, value: Value) {
        match &mut self.variables {
            Some(variables) => drop(variables.insert(name.clone(), value)),
            None => m.globals.set(name, value),
        }
    }

    /// Never null.
    pub(crate) fn entity(&self, m: &mut Machine, reference: &Reference) -> Result<Value, Fault> {
        match reference {
            Reference::Variable(name) => match self.variable(m, name) {
                Value::Null => fail!("the variable `{name}` is not set"),
                value => Ok(value),
            },
            Reference::Element(name) => match m.store.element_named(m.graph.id(), name) {
                Some(element) => Ok(m.store.value(element)),
                None => fail!("the graph has no element named \"{name}\""),
            },
            Reference::Object(name) => {
                let named = self.objects.get(name).cloned();
                match named.or_else(|| m.object_with_id(object_id(name)?)) {
                    Some(object) => Ok(Value::Object(object)),
                    None => fail!("there is no object named \"{name}\""),
                }
            }
        }
    }

    pub(crate) fn entity_of_kind(
        &self,
        m: &mut Machine,
        kind: EntityKind,
        reference: &Reference,
    ) -> Result<Value, Fault> {
        let value = self.entity(m, reference)?;
        let class = m.type_of(&value).class();
        if class.and_then(|class| EntityKind::of(m.model().class(class).kind)) != Some(kind) {
            fail!("expected {}, found a value of type `{}`", kind.one(), m.type_name(&value));
        }
        Ok(value)
    }

    pub(super) fn element(
        &self,
        m: &mut Machine,
        kind: EntityKind,
        reference: &Reference,
    ) -> Result<Elem, Fault> {
        let value = self.entity_of_kind(m, kind, reference)?;
        value.as_elem().ok_or_else(|| Fault::new("expected a node or an edge"))
    }

    pub(super) fn any_element(
        &self,
        m: &mut Machine,
        reference: &Reference,
    ) -> Result<Elem, Fault> {
        self.entity(m, reference)?.as_elem().ok_or_else(|| Fault::new("expected a node or an edge"))
    }
}

pub(crate) fn attribute_of(m: &Machine, owner: &Value, name: &str) -> Result<AttrId, Fault> {
    match m.type_of(owner).class().and_then(|class| m.model().attribute_named(class, name)) {
        Some(attribute) => Ok(attribute),
        None => fail!("`{}` has no attribute `{name}`", m.type_name(owner)),
    }
}

pub(crate) fn read_attribute(
    m: &Machine,
    owner: &Value,
    attribute: AttrId,
) -> Result<Value, Fault> {
    m.member(owner, &Member::Attribute(attribute))
}
