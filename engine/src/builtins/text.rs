//! Values and types as text.

use std::cell::RefCell;
use std::fmt::{self, Write};
use std::rc::Rc;

use graphlet_analysis::ir::Type;

use crate::fault::Fault;
use crate::machine::Machine;
use crate::value::{DoubleText, FloatText, Object, Value};

/// Containers and matches can hold themselves. What lies deeper is left out.
const MAX_DEPTH: u32 = 16;

impl Machine {
    /// A value as `emit` prints it.
    pub(crate) fn text(&self, value: &Value) -> String {
        let mut text = String::new();
        self.write_text(&mut text, value);
        text
    }

    /// As [`Machine::text`], with the ids of objects chosen by the caller.
    pub(crate) fn text_with(
        &self,
        value: &Value,
        id: &mut dyn FnMut(&Rc<Object>) -> i64,
    ) -> String {
        let (mut text, id) = (String::new(), RefCell::new(id));
        _ = self.write_value(&mut text, value, &|object| id.borrow_mut()(object), 0);
        text
    }

    #[inline]
    pub(crate) fn write_text(&self, out: &mut String, value: &Value) {
        match value {
            Value::Str(text) => out.push_str(text),
            _ => _ = self.write_value(out, value, &|object| object.id(), 0),
        }
    }

    /// A string whose length a script decides.
    pub(crate) fn new_string(&mut self, text: &str) -> Result<Value, Fault> {
        self.reserve(text.len())?;
        Ok(text.into())
    }

    fn write_value(
        &self,
        out: &mut String,
        value: &Value,
        id: &dyn Fn(&Rc<Object>) -> i64,
        depth: u32,
    ) -> fmt::Result {
        let inner = |out: &mut String, value: &Value| self.write_value(out, value, id, depth + 1);
        match value {
            _ if depth > MAX_DEPTH => out.write_str("..."),
            Value::Null => Ok(()),
            Value::Bool(truth) => out.write_str(if *truth { "True" } else { "False" }),
            Value::Byte(number) => write!(out, "{number}"),
            Value::Short(number) => write!(out, "{number}"),
            Value::Int(number) => write!(out, "{number}"),
            Value::Long(number) => write!(out, "{number}"),
            Value::Float(number) => write!(out, "{}f", FloatText(*number)),
            Value::Double(number) => write!(out, "{}", DoubleText(*number)),
            Value::Str(text) => out.write_str(text),
            Value::Enum(id, number) => {
                match self.model().enumeration(*id).items.iter().find(|(_, held)| held == number) {
                    Some((name, _)) => out.write_str(name),
                    None => write!(out, "{number}"),
                }
            }
            Value::Node(elem) | Value::Edge(elem) => write!(out, "{}", self.store.name(*elem)),
            Value::Type(class) => out.write_str(&self.model().class(*class).name),
            Value::Graph(graph) => {
                let (store, graph) = (&self.store, graph.id());
                let (name, number) = (store.graph_name(graph), store.graph_number(graph));
                write!(out, "graph{{name:{name},id:{number},changes:{}}}", store.changes(graph))
            }
            Value::Object(object) if self.is_transient(object) => match id(object) {
                Object::NO_ID => out.write_str("&-1"),
                id => write!(out, "&{id:X}"),
            },
            Value::Object(object) => write!(out, "%{:X}", id(object)),
            Value::Set(set) => write_list(out, ['{', '}'], set.items().keys(), inner),
            Value::Array(array) => write_list(out, ['[', ']'], array.items().iter(), inner),
            Value::Deque(deque) => write_list(out, [']', '['], deque.items().iter(), inner),
            Value::Map(map) => {
                write_list(out, ['{', '}'], map.items().iter(), |out, (key, value)| {
                    inner(out, key)?;
                    out.push_str("->");
                    inner(out, value)
                })
            }
            Value::Match(found) => {
                write!(out, "match<{}>", found.name())?;
                let (mut nodes, mut edges) = (0.., 0..);
                write_list(out, ['{', '}'], found.members(), |out, member| {
                    match (member.name.as_str(), &member.ty) {
                        ("", Type::Node(_)) => write!(out, "_node{}:", nodes.next().unwrap_or(0))?,
                        ("", _) => write!(out, "_edge{}:", edges.next().unwrap_or(0))?,
                        (name, _) => write!(out, "{name}:")?,
                    }
                    inner(out, &found.get(member))
                })
            }
        }
    }

    /// The name of a value's type, as the languages spell it.
    pub(crate) fn type_name(&self, value: &Value) -> String {
        self.spell(&self.type_of(value))
    }

    pub(crate) fn spell(&self, ty: &Type) -> String {
        self.program.spell(ty)
    }
}

fn write_list<T>(
    out: &mut String,
    [open, close]: [char; 2],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T) -> fmt::Result,
) -> fmt::Result {
    out.push(open);
    for (at, item) in items.into_iter().enumerate() {
        if at > 0 {
            out.push(',');
        }
        write(out, item)?;
    }
    out.write_char(close)
}
