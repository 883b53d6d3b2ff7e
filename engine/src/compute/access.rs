//! Reading and writing the members of elements, objects and matches.

use graphlet_analysis::ir::{AttrId, ClassId, ClassKind, Member};

use super::Scalar;
use crate::builtins::expected;
use crate::fault::{Fault, fail};
use crate::graph::{Change, Elem};
use crate::machine::{Machine, Slot};
use crate::value::{Object, Value};

impl Machine {
    /// The exact class of an element or object.
    #[inline]
    pub(crate) fn class_of(&self, value: &Value) -> Result<ClassId, Fault> {
        match value {
            Value::Node(elem) | Value::Edge(elem) => Ok(elem.class()),
            Value::Object(object) => Ok(object.class()),
            _ => Err(expected("a node, edge or object", value)),
        }
    }

    /// An attribute whose declared type is `T`, of the element in `slot`.
    #[inline(always)]
    pub(super) fn scalar_attribute<T: Scalar>(&self, slot: Slot, attr: AttrId) -> Result<T, Fault> {
        T::attribute(&self.store, self.owner_in(slot, attr)?, attr)
    }

    #[inline(always)]
    pub(super) fn owner_in(&self, slot: Slot, attr: AttrId) -> Result<Elem, Fault> {
        let owner = self.slot(slot);
        owner.as_elem().ok_or_else(|| self.no_member(owner, &Member::Attribute(attr)))
    }

    /// An attribute of an element or object, or a member of a match.
    #[inline]
    pub(crate) fn member(&self, owner: &Value, member: &Member) -> Result<Value, Fault> {
        match (owner, member) {
            (Value::Match(found), Member::Named(name)) => {
                found.member(name).ok_or_else(|| self.no_member(owner, member))
            }
            (Value::Object(object), _) => {
                Ok(object.get(self.model(), self.attribute_of(owner, member)?))
            }
            (&Value::Node(elem) | &Value::Edge(elem), _) => {
                self.store.attribute(elem, self.attribute_of(owner, member)?)
            }
            _ => Err(self.no_member(owner, member)),
        }
    }

    /// Converts the value to the member's type. Only a transient object or a match shares a container.
    pub(crate) fn set_member(
        &mut self,
        owner: &Value,
        member: &Member,
        value: Value,
    ) -> Result<(), Fault> {
        if let (Value::Match(found), Member::Named(name)) = (owner, member) {
            let member = found.find_member(name).ok_or_else(|| self.no_member(owner, member))?;
            found.set(member, self.convert(value, &member.ty)?);
            return Ok(());
        }
        let attr = self.attribute_of(owner, member)?;
        let value = self.convert(value, &self.model().attribute(attr).ty)?;
        match owner {
            Value::Object(object) if self.is_transient(object) => {
                _ = object.set(self.model(), attr, value)
            }
            Value::Object(object) => {
                let old = object.set(self.model(), attr, value.into_unshared());
                if self.store.is_logging() {
                    let (object, model) = (object.clone(), self.program.model.clone());
                    self.store.log_undo(move || _ = object.set(&model, attr, old));
                }
            }
            _ => self.store.set_attribute(Elem::read(owner)?, attr, value.into_unshared())?,
        }
        Ok(())
    }

    /// Changes the container in a member in place. Transactions and recordings take note.
    pub(super) fn edit_member<T>(
        &mut self,
        owner: &Value,
        member: &Member,
        edit: impl FnOnce(&mut Machine, &Value, bool) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let container = self.member(owner, member)?;
        let result = edit(self, &container, self.store.is_logging() && self.is_lasting(owner))?;
        if let Some(elem) = owner.as_elem() {
            self.store.announce(Change::Attribute(elem, self.attribute_of(owner, member)?));
        }
        Ok(result)
    }

    /// Whether its members belong to the graph: it is an element, or an object that is not transient.
    pub(super) fn is_lasting(&self, owner: &Value) -> bool {
        match owner {
            Value::Object(object) => !self.is_transient(object),
            _ => owner.as_elem().is_some(),
        }
    }

    pub(crate) fn is_transient(&self, object: &Object) -> bool {
        self.model().class(object.class()).kind == ClassKind::Transient
    }

    #[inline]
    fn attribute_of(&self, owner: &Value, member: &Member) -> Result<AttrId, Fault> {
        let model = self.model();
        let attr = self.class_of(owner).ok().and_then(|class| match member {
            &Member::Attribute(attr) => {
                model.is_a(class, model.attribute(attr).owner).then_some(attr)
            }
            Member::Named(name) => model.attribute_named(class, name),
        });
        attr.ok_or_else(|| self.no_member(owner, member))
    }

    #[cold]
    fn no_member(&self, owner: &Value, member: &Member) -> Fault {
        let name = match member {
            &Member::Attribute(attr) => &self.model().attribute(attr).name,
            Member::Named(name) => name,
        };
        Fault::new(match owner {
            Value::Null => format!("cannot access `{name}` of null"),
            _ => format!("`{}` has no member `{name}`", self.type_name(owner)),
        })
    }

    /// `nameof(owner) = name`
    pub(super) fn set_name(&mut self, owner: &Value, name: &Value) -> Result<(), Fault> {
        let Value::Str(name) = name else { return Err(expected("a string", name)) };
        match owner {
            Value::Graph(graph) => self.store.set_graph_name(graph.id(), name),
            &Value::Node(elem) | &Value::Edge(elem) => self.store.rename(elem, name)?,
            _ => fail!("only a node, an edge or a graph has a name"),
        }
        Ok(())
    }
}
