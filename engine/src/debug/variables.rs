//! The values at a stop, and expressions over them.

use std::rc::Rc;

use graphlet_analysis::ir::{ExprBody, LocalId, Member, Name};
use graphlet_analysis::script::{Context, check_expression};
use smol_str::{ToSmolStr, format_smolstr};

use super::session::Active;
use crate::compute::Compiler;
use crate::fault::{Fault, Place};
use crate::graph::Side;
use crate::machine::Machine;
use crate::rules::{Match, PartKind};
use crate::value::Value;

/// A larger container is summed up by its size.
const MAX_SPELT_ENTRIES: usize = 12;

/// The most entries of a container that are listed.
const MAX_LISTED_ENTRIES: usize = 1_000;

pub(super) type Named = Vec<(Name, Value)>;

/// A value as the user sees it, or a group of values such as the globals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub value: String,
    pub type_name: String,
    /// Its attributes, entries or members, if it has any.
    pub parts: Option<Handle>,
}

/// Names the parts of a variable, until the run goes on or steps through its history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(pub usize);

impl Active {
    /// The innermost site of each call, innermost first.
    pub(super) fn frames(stack: &[Active]) -> impl Iterator<Item = &Active> {
        stack.chunk_by(|outer, inner| outer.depth == inner.depth).rev().filter_map(<[_]>::last)
    }

    pub(super) fn locals(&self, m: &Machine) -> Named {
        let value = |(name, slot): (Name, crate::machine::Slot)| {
            Some((name, m.stack.get(self.base + slot.0 as usize)?.clone()))
        };
        self.site.variables().into_iter().filter_map(value).collect()
    }

    /// All that an expression can name here, besides the globals. Later ones hide earlier ones.
    pub(super) fn visible(&self, m: &Machine) -> Named {
        self.found.iter().flat_map(|found| members(found)).chain(self.locals(m)).collect()
    }
}

/// The named elements, parameters and variables of a match.
pub(super) fn members(found: &Match) -> Named {
    let named = found.members().iter().filter(|member| !member.name.is_empty());
    named.map(|member| (member.name.clone(), found.get(member))).collect()
}

pub(super) fn summary(m: &Machine, value: &Value) -> String {
    match (value, value.size()) {
        (Value::Null, _) => "null".to_owned(),
        (Value::Bool(truth), _) => truth.to_string(),
        (Value::Str(text), _) => format!("{:?}", &**text),
        (&(Value::Node(elem) | Value::Edge(elem)), _) => {
            let state = if m.store.is_alive(elem) { "" } else { " (deleted)" };
            format!("{}:{}{state}", m.text(value), m.model().class(elem.class()).name)
        }
        (Value::Match(found), _) => found.name().to_string(),
        (_, Some(size)) if size > MAX_SPELT_ENTRIES => format!("{size} entries"),
        _ => m.text(value),
    }
}

pub(super) fn has_parts(m: &Machine, value: &Value) -> bool {
    match value {
        Value::Node(node) => !m.model().class(node.class()).attributes.is_empty(),
        Value::Edge(_) | Value::Object(_) | Value::Match(_) => true,
        _ => value.size().is_some_and(|size| size > 0),
    }
}

pub(super) fn parts(m: &Machine, value: &Value) -> Named {
    match value {
        Value::Node(_) | Value::Object(_) => attributes(m, value),
        &Value::Edge(edge) => {
            let ends =
                ["(source)", "(target)"].into_iter().zip(Side::BOTH).filter_map(|(name, side)| {
                    Some((name.into(), Value::Node(m.store.checked_end(edge, side).ok()?)))
                });
            attributes(m, value).into_iter().chain(ends).collect()
        }
        Value::Match(found) => members(found).into_iter().chain(nested(found)).collect(),
        Value::Map(map) => {
            let entries = map.items();
            listed(
                value,
                entries.iter().map(|(key, value)| (summary(m, key).into(), value.clone())),
            )
        }
        _ => {
            let entries = value.to_vec().into_iter().flatten().enumerate();
            listed(value, entries.map(|(position, entry)| (position.to_smolstr(), entry)))
        }
    }
}

fn listed(container: &Value, entries: impl Iterator<Item = (Name, Value)>) -> Named {
    let rest = container.size().unwrap_or_default().saturating_sub(MAX_LISTED_ENTRIES);
    let note = (rest > 0).then(|| ("(more entries)".into(), Value::Long(rest as i64)));
    entries.take(MAX_LISTED_ENTRIES).chain(note).collect()
}

fn attributes(m: &Machine, owner: &Value) -> Named {
    let ids = m.class_of(owner).into_iter().flat_map(|class| &m.model().class(class).attributes);
    let named = |&id| {
        Some((m.model().attribute(id).name.clone(), m.member(owner, &Member::Attribute(id)).ok()?))
    };
    ids.filter_map(named).collect()
}

fn nested(found: &Match) -> Named {
    let named = |(kind, name, matches): (PartKind, Name, Vec<Rc<Match>>)| {
        let name = match kind {
            _ if !name.is_empty() => name,
            PartKind::Iterated => "(iterated)".into(),
            PartKind::Alternative => "(alternative)".into(),
            PartKind::Subpattern => "(subpattern)".into(),
        };
        let label = move |at| {
            if kind == PartKind::Iterated { format_smolstr!("{name}[{at}]") } else { name.clone() }
        };
        let listed = matches.into_iter().take(MAX_LISTED_ENTRIES).enumerate();
        listed.map(move |(at, inner)| (label(at), Value::Match(inner)))
    };
    found.parts().into_iter().flat_map(named).collect()
}

/// Evaluates an expression as a sequence would, with `locals` as its variables.
pub(super) fn evaluate(
    m: &mut Machine,
    context: &Context,
    locals: &Named,
    text: &str,
) -> Result<Value, String> {
    let names: Vec<_> = locals.iter().map(|(name, _)| name.as_str()).collect();
    let code = check_expression(text, context, &names, &|name| !m.globals.get(name).is_null())?;
    let origin =
        Place::new(std::path::Path::new("<expression>").into(), text.into(), 1, Default::default());
    let values = locals.iter().map(|(_, value)| value.clone());
    run_with(m, &code, origin, values).map_err(|fault| fault.message().to_owned())
}

/// Evaluates `code`, whose first locals have these values. Its queries are not counted.
pub(super) fn run_with(
    m: &mut Machine,
    code: &ExprBody,
    origin: Place,
    values: impl IntoIterator<Item = Value>,
) -> Result<Value, Fault> {
    let (program, start) = (m.program.clone(), m.stack.len());
    let counts = (m.matches_found, m.rewrites_performed);
    let mut compiler = Compiler::at(&program, &code.locals, origin);
    for (position, value) in values.into_iter().enumerate() {
        compiler.slot(LocalId::new(position));
        m.stack.push(value);
    }
    let compiled = compiler.value(&code.expr);
    let saved = m.push_frame_from(start, compiler.frame_size());
    let result = compiled(m);
    m.pop_frame(saved);
    (m.matches_found, m.rewrites_performed) = counts;
    result
}
