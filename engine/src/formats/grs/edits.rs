//! Carries out the commands that change a graph, for the shell and the importer alike.

use std::rc::Rc;

use graphlet_analysis::ir::{
    AttrId, AttributeChange, ClassKind, Construction, Edit, EntityKind, Literal, Name, Reference,
    Type, UpdateOp,
};
use rustc_hash::FxHashMap;

use crate::builtins::{set_entry, update};
use crate::fault::{Fault, fail};
use crate::graph::{Elem, GraphRef, NewElement};
use crate::machine::Machine;
use crate::objects::object_id;
use crate::value::{Object, Value};

/// What the names in commands stand for.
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
}

/// What an edit did to an element, for the shell to say.
pub(crate) enum Outcome {
    Created(Elem),
    Retyped(Elem),
    Other,
}

impl Directory {
    pub(crate) fn of_shell(main: &GraphRef) -> Self {
        let (graphs, objects, shown) = Default::default();
        Self { graphs, objects, variables: None, main: main.clone(), first_id: 0, shown }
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

    pub(crate) fn apply(&mut self, m: &mut Machine, edit: &Edit) -> Result<Outcome, Fault> {
        match edit {
            Edit::NewNode { variable, node } => return self.create(m, variable, node, None),
            Edit::NewEdge { variable, edge, source, target } => {
                let source = self.element(m, EntityKind::Node, source)?;
                let target = self.element(m, EntityKind::Node, target)?;
                return self.create(m, variable, edge, Some([source, target]));
            }
            Edit::NewObject(object) => drop(self.new_object(m, object)?),
            Edit::SetVariable(name, literal) => {
                let value = self.value(m, literal, &Type::Dynamic)?;
                self.set_variable(m, name, value);
            }
            Edit::SetAttribute(owner, name, change) => self.change(m, owner, name, change)?,
            Edit::Rename(element, name) => {
                let element = self.any_element(m, element)?;
                m.store.rename(element, name)?;
            }
            Edit::Retype(element, class) => {
                let old = self.any_element(m, element)?;
                return Ok(Outcome::Retyped(m.store.retype(old, *class)?));
            }
            Edit::Redirect { edge, at_source, node } => {
                let edge = self.element(m, EntityKind::Edge, edge)?;
                let node = Some(self.element(m, EntityKind::Node, node)?);
                m.store.redirect(edge, if *at_source { [node, None] } else { [None, node] })?;
            }
            Edit::Delete(kind, element) => {
                let element = self.element(m, *kind, element)?;
                m.store.remove(element);
            }
        }
        Ok(Outcome::Other)
    }

    fn create(
        &mut self,
        m: &mut Machine,
        variable: &Option<Name>,
        construction: &Construction,
        ends: Option<[Elem; 2]>,
    ) -> Result<Outcome, Fault> {
        // The values come first, so that a faulty one leaves no element behind.
        let values = self.initial_values(m, construction)?;
        let (class, name) = (construction.class, construction.name.as_deref());
        let element = m.store.add(m.graph.id(), NewElement { class, ends, like: None, name })?;
        for (attribute, value) in values {
            m.store.set_attribute(element, attribute, value)?;
        }
        if let Some(variable) = variable {
            self.set_variable(m, variable, m.store.value(element));
        }
        Ok(Outcome::Created(element))
    }

    fn initial_values(
        &mut self,
        m: &mut Machine,
        construction: &Construction,
    ) -> Result<smallvec::SmallVec<[(AttrId, Value); 8]>, Fault> {
        let value = |&(attribute, ref literal): &(AttrId, Literal)| {
            let ty = m.model().attribute(attribute).ty.clone();
            Ok((attribute, self.value(m, literal, &ty)?))
        };
        construction.attributes.iter().map(value).collect()
    }

    fn new_object(&mut self, m: &mut Machine, construction: &Construction) -> Result<Value, Fault> {
        let object = match construction.name.as_deref().and_then(object_id) {
            Some(id) => m.new_object_with_id(construction.class, self.first_id.saturating_add(id)),
            None => m.new_object(construction.class),
        };
        self.objects.extend(construction.name.clone().map(|name| (name, object.clone())));
        for (attribute, value) in self.initial_values(m, construction)? {
            object.set(m.model(), attribute, value);
        }
        Ok(Value::Object(object))
    }

    fn change(
        &mut self,
        m: &mut Machine,
        owner: &Reference,
        name: &str,
        change: &AttributeChange,
    ) -> Result<(), Fault> {
        let owner = self.entity(m, owner)?;
        let attribute = attribute_of(m, &owner, name)?;
        let ty = m.model().attribute(attribute).ty.clone();
        let value = match change {
            AttributeChange::Assign(literal) => self.value(m, literal, &ty)?,
            _ => {
                let container = read_attribute(m, &owner, attribute)?;
                self.change_entry(m, &container, change)?;
                container
            }
        };
        match (&owner, owner.as_elem()) {
            (Value::Object(object), _) => drop(object.set(m.model(), attribute, value)),
            (_, Some(element)) => m.store.set_attribute(element, attribute, value)?,
            _ => {}
        }
        Ok(())
    }

    fn change_entry(
        &mut self,
        m: &mut Machine,
        container: &Value,
        change: &AttributeChange,
    ) -> Result<(), Fault> {
        let Some(ty) = container.container_type() else { fail!("the attribute is no container") };
        // A set's entry is its own key.
        let (key, item) = match &**ty {
            Type::Map(key, item) => (&**key, &**item),
            Type::Array(item) | Type::Deque(item) => (&Type::Int, &**item),
            Type::Set(item) => (&**item, &**item),
            other => (other, other),
        };
        let added = if matches!(**ty, Type::Map(..)) { [key, item] } else { [item, key] };
        match change {
            AttributeChange::AssignAt(at, value) => {
                set_entry(container, self.value(m, at, key)?, self.value(m, value, item)?)
            }
            AttributeChange::Add(first, second) => {
                let given = [first].into_iter().chain(second).zip(added);
                let values = given.map(|(literal, ty)| self.value(m, literal, ty));
                update(container, UpdateOp::Add, &values.collect::<Result<Vec<_>, _>>()?)
            }
            AttributeChange::Remove(at) => {
                let at = at.as_ref().map(|at| self.value(m, at, key)).transpose()?;
                update(container, UpdateOp::Remove, at.as_slice())
            }
            AttributeChange::Assign(_) => Ok(()),
        }
    }

    /// What a literal stands for in a place of type `ty`.
    pub(crate) fn value(
        &mut self,
        m: &mut Machine,
        literal: &Literal,
        ty: &Type,
    ) -> Result<Value, Fault> {
        if let (Literal::Text(text), Type::String) = (literal, ty) {
            return Ok(text.as_str().into());
        }
        if let Some(constant) = literal.constant(ty, m.model()) {
            return Ok((&constant).into());
        }
        let value = match literal {
            Literal::Null => Value::Null,
            Literal::Text(name) if *ty == Type::Graph => self.graph(m, name)?.into(),
            Literal::Word(name) if !self.variable(m, name).is_null() => self.variable(m, name),
            Literal::Word(name) if matches!(ty, Type::Dynamic) || ty.class().is_some() => {
                fail!("the variable `{name}` is not set")
            }
            Literal::Word(text) | Literal::Number(text) | Literal::Text(text) => {
                fail!("`{text}` is not a value of type `{}`", m.spell(ty))
            }
            Literal::Reference(reference) => self.entity(m, reference)?,
            Literal::Attribute(access) => {
                let owner = self.entity(m, &access.0)?;
                read_attribute(m, &owner, attribute_of(m, &owner, &access.1)?)?
            }
            Literal::Object(object) => self.new_object(m, object)?,
            Literal::Container(container) => {
                let (written, items) = &**container;
                let is_same_kind = std::mem::discriminant(written) == std::mem::discriminant(ty);
                return self
                    .container(m, if is_same_kind { ty } else { written }, items)
                    .and_then(|container| m.convert(container, ty));
            }
        };
        // An attribute has a container of its own, but a variable shares one.
        m.convert(if *ty == Type::Dynamic { value } else { value.detached() }, ty)
    }

    fn container(&mut self, m: &mut Machine, ty: &Type, items: &[Literal]) -> Result<Value, Fault> {
        match ty {
            Type::Map(key, item) => {
                let entries = items.as_chunks().0.iter();
                let entries =
                    entries.map(|[k, v]| Ok((self.value(m, k, key)?, self.value(m, v, item)?)));
                Ok(Value::map(ty.clone(), entries.collect::<Result<Vec<_>, Fault>>()?))
            }
            Type::Set(item) | Type::Array(item) | Type::Deque(item) => {
                let items = items.iter().map(|literal| self.value(m, literal, item));
                Ok(Value::collection(ty.clone(), items.collect::<Result<Vec<_>, _>>()?))
            }
            _ => fail!("`{}` is no container", m.spell(ty)),
        }
    }

    /// Null if it is not set, or holds a deleted element. A retyped element is followed.
    pub(crate) fn variable(&self, m: &Machine, name: &str) -> Value {
        m.followed(&match &self.variables {
            Some(variables) => variables.get(name).cloned().unwrap_or_default(),
            None => m.globals.get(name),
        })
    }

    fn set_variable(&mut self, m: &mut Machine, name: &Name, value: Value) {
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

    fn element(
        &self,
        m: &mut Machine,
        kind: EntityKind,
        reference: &Reference,
    ) -> Result<Elem, Fault> {
        let value = self.entity_of_kind(m, kind, reference)?;
        value.as_elem().ok_or_else(|| Fault::new("expected a node or an edge"))
    }

    fn any_element(&self, m: &mut Machine, reference: &Reference) -> Result<Elem, Fault> {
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
    m.member(owner, &graphlet_analysis::ir::Member::Attribute(attribute))
}
