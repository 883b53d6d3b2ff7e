//! The evaluated arguments of a built-in. Dynamic ones have not been checked yet.

use graphlet_analysis::ir::ClassId;

use crate::compute::Scalar;
use crate::fault::Fault;
use crate::graph::{Elem, GraphRef};
use crate::value::Value;

#[derive(Clone, Copy)]
pub(crate) struct Args<'a>(pub(crate) &'a [Value]);

impl<'a> Args<'a> {
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    /// Null if it was left out.
    pub(crate) fn get(self, at: usize) -> &'a Value {
        match self.0.get(at) {
            Some(value) => value,
            None => &Value::Null,
        }
    }

    /// The arguments from `at` on.
    pub(crate) fn from(self, at: usize) -> Args<'a> {
        Args(self.0.get(at..).unwrap_or_default())
    }

    pub(crate) fn int(self, at: usize) -> Result<i32, Fault> {
        i32::read(self.get(at))
    }

    pub(crate) fn optional_int(self, at: usize) -> Result<Option<i32>, Fault> {
        self.0.get(at).map(i32::read).transpose()
    }

    pub(crate) fn double(self, at: usize) -> Result<f64, Fault> {
        f64::read(self.get(at))
    }

    /// A string attribute that was never set is null, and counts as empty.
    pub(crate) fn string(self, at: usize) -> Result<&'a str, Fault> {
        match self.get(at) {
            Value::Str(text) => Ok(text),
            Value::Null => Ok(""),
            other => Err(expected("a string", other)),
        }
    }

    pub(crate) fn node(self, at: usize) -> Result<Elem, Fault> {
        match self.get(at) {
            &Value::Node(node) => Ok(node),
            other => Err(expected("a node", other)),
        }
    }

    pub(crate) fn edge(self, at: usize) -> Result<Elem, Fault> {
        match self.get(at) {
            &Value::Edge(edge) => Ok(edge),
            other => Err(expected("an edge", other)),
        }
    }

    pub(crate) fn graph(self, at: usize) -> Result<&'a GraphRef, Fault> {
        match self.get(at) {
            Value::Graph(graph) => Ok(graph),
            other => Err(expected("a graph", other)),
        }
    }

    /// The entries of a container.
    pub(crate) fn entries(self, at: usize) -> Result<Vec<Value>, Fault> {
        self.get(at).to_vec().ok_or_else(|| expected("a container", self.get(at)))
    }

    /// A class, or `root` if it was left out. Sequences name classes by strings.
    pub(crate) fn class(
        self,
        model: &graphlet_analysis::ir::Model,
        at: usize,
        root: ClassId,
    ) -> Result<ClassId, Fault> {
        let class = match self.0.get(at) {
            None => return Ok(root),
            Some(&Value::Type(class)) => class,
            Some(Value::Str(name)) => model
                .class_named(name)
                .ok_or_else(|| Fault::new(format!("there is no class named `{name}`")))?,
            Some(other) => return Err(expected("a class", other)),
        };
        if model.is_a(class, root) {
            return Ok(class);
        }
        let (class, root) = (&model.class(class).name, &model.class(root).name);
        Err(Fault::new(format!("`{class}` is not a subclass of `{root}`")))
    }
}

/// The fault for a value of the wrong kind.
#[cold]
pub(crate) fn expected(wanted: &str, found: &Value) -> Fault {
    Fault::new(format!("expected {wanted}, found {}", kind_name(found)))
}

pub(crate) fn kind_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "a boolean",
        Value::Byte(_) => "a byte",
        Value::Short(_) => "a short",
        Value::Int(_) => "an int",
        Value::Long(_) => "a long",
        Value::Float(_) => "a float",
        Value::Double(_) => "a double",
        Value::Enum(..) => "an enum item",
        Value::Node(_) => "a node",
        Value::Edge(_) => "an edge",
        Value::Type(_) => "a class",
        Value::Str(_) => "a string",
        Value::Graph(_) => "a graph",
        Value::Object(_) => "an object",
        Value::Set(_) => "a set",
        Value::Map(_) => "a map",
        Value::Array(_) => "an array",
        Value::Deque(_) => "a deque",
        Value::Match(_) => "a match",
    }
}

/// `index` as a position below `limit`, in something of `size` entries.
#[inline]
pub(crate) fn position(index: i32, limit: usize, size: usize) -> Result<usize, Fault> {
    #[cold]
    fn out_of_range(index: i32, size: usize) -> Fault {
        Fault::new(format!("index {index} is out of range: the size is {size}"))
    }
    usize::try_from(index).ok().filter(|&at| at < limit).ok_or_else(|| out_of_range(index, size))
}

/// `length` positions from `start` on, or all the rest, in something of `size` entries.
pub(crate) fn span(
    start: i32,
    length: Option<i32>,
    size: usize,
) -> Result<std::ops::Range<usize>, Fault> {
    let from = position(start, size + 1, size)?;
    let Some(length) = length else { return Ok(from..size) };
    match usize::try_from(length) {
        Ok(length) if from + length <= size => Ok(from..from + length),
        _ => Err(Fault::new(format!(
            "length {length} from index {start} is out of range: the size is {size}"
        ))),
    }
}

/// A size or position as the languages' `int`.
#[inline]
pub(crate) fn count(size: usize) -> Value {
    Value::Int(size as i32)
}

/// A position that was searched for, or -1.
pub(crate) fn found(position: Option<usize>) -> Value {
    position.map_or(Value::Int(-1), count)
}
