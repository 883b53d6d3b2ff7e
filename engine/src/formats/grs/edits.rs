//! Carries out the commands that change a graph, for the shell and the importer alike.

use graphlet_analysis::ir::{
    AttrId, AttributeChange, Construction, Edit, EntityKind, Literal, Name, Reference, Type,
    UpdateOp,
};

use super::{Directory, attribute_of, read_attribute};
use crate::builtins::{set_entry, update};
use crate::fault::{Fault, fail};
use crate::graph::{Elem, NewElement};
use crate::machine::Machine;
use crate::value::Value;

/// What an edit did to an element, for the shell to say.
pub(crate) enum Outcome {
    Created(Elem),
    Retyped(Elem),
    Other,
}

impl Directory {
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
        let mut values = self.initial_values(m, construction)?;
        let (class, name) = (construction.class, construction.name.as_deref());
        let element = m.store.add(m.graph.id(), NewElement { class, ends, like: None, name })?;
        for (attribute, value) in values.drain(..) {
            m.store.set_attribute(element, attribute, value)?;
        }
        self.spare_values = values;
        if let Some(variable) = variable {
            self.set_variable(m, variable, m.store.value(element));
        }
        Ok(Outcome::Created(element))
    }

    fn initial_values(
        &mut self,
        m: &mut Machine,
        construction: &Construction,
    ) -> Result<Vec<(AttrId, Value)>, Fault> {
        let mut values = std::mem::take(&mut self.spare_values);
        for &(attribute, ref literal) in &construction.attributes {
            let ty = m.model().attribute(attribute).ty.clone();
            values.push((attribute, self.value(m, literal, &ty)?));
        }
        Ok(values)
    }

    fn new_object(&mut self, m: &mut Machine, construction: &Construction) -> Result<Value, Fault> {
        let object = self.add_object(m, construction.class, construction.name.as_ref());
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
}
