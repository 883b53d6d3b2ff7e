//! Signatures as hover and messages show them.

use std::fmt;

use super::{Entries, Op, Receiver, Shape, Signature};

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_procedure { "procedure " } else { "function " })?;
        if let Some(receiver) = self.receiver {
            write!(f, "{receiver}.")?;
        }
        f.write_str(&self.name)?;
        if let Some(argument) = self.angle_argument() {
            write!(f, "<{argument}>")?;
        }
        if self.takes_lambda() {
            f.write_str("{entry:T -> expression}")?;
        } else {
            let more = if self.repeated > 0 { ", ..." } else { "" };
            write!(f, "({}{more})", self.param_labels().collect::<Vec<_>>().join(", "))?;
        }
        match (self.result, &self.op) {
            (None, _) => Ok(()),
            (Some(_), Op::Const(value)) => {
                write!(f, ": {}", value.ty().keyword().unwrap_or_default())
            }
            (Some(_), Op::TypeOf) => f.write_str(": class"),
            (Some(Shape::Receiver), _) => {
                self.receiver.iter().try_for_each(|it| write!(f, ": {it}"))
            }
            (Some(result), _) if self.is_procedure => write!(f, ": ({result})"),
            (Some(result), _) => write!(f, ": {result}"),
        }
    }
}

impl fmt::Display for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |entries| match entries {
            Entries::Ints => "int",
            Entries::Booleans => "boolean",
            Entries::Strings => "string",
            Entries::Any | Entries::Numbers | Entries::Ordered | Entries::Comparable => "T",
        };
        match *self {
            Self::String => f.write_str("string"),
            Self::Set(entries) => write!(f, "set<{}>", entry(entries)),
            Self::Map(keys) => write!(f, "map<{},V>", entry(keys)),
            Self::Array(entries) => write!(f, "array<{}>", entry(entries)),
            Self::Deque => f.write_str("deque<T>"),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Boolean => "boolean",
            Self::Int => "int",
            Self::Long => "long",
            Self::Double => "double",
            Self::String => "string",
            Self::Graph => "graph",
            Self::Given => "R",
            Self::Any => "any",
            Self::Node | Self::NodeOf(_) => "Node",
            Self::Edge | Self::EdgeOf(_) | Self::EdgeRootOf(_) => "AEdge",
            Self::NodeOrEdge => "Node or AEdge",
            Self::Object => "Object",
            Self::NodeClass => "node class",
            Self::EdgeClass => "edge class",
            Self::Number => "number T",
            Self::Copyable | Self::Cloneable | Self::Entry | Self::Total | Self::SameAs(_) => "T",
            Self::Reference => "object",
            Self::Receiver => "same type",
            Self::MapValue => "V",
            Self::Member => "M",
            Self::NodeIndex => "node index",
            Self::EdgeIndex => "edge index",
            Self::AnyIndex => "index",
            Self::IncidenceIndex => "incidence count index",
            Self::IndexKey => "key",
            Self::Iterated => "iterated",
            Self::Set(entry) => return write!(f, "set<{entry}>"),
            Self::Array(entry) => return write!(f, "array<{entry}>"),
            Self::Deque(entry) => return write!(f, "deque<{entry}>"),
            Self::Map(key, value) => return write!(f, "map<{key},{value}>"),
        })
    }
}
