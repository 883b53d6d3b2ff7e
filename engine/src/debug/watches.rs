//! The watchpoints of `debug on ...`. The first that fits an event decides.

use std::rc::Rc;

use graphlet_analysis::ir::{
    EffectOp, ElementChange, Name, RuleId, Watch, WatchedElements, WatchedEvent,
};

use super::variables::run_with;
use crate::fault::Place;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::rules::Match;
use crate::value::Value;
use crate::view::{Mark, Marked};

type Watches = [(Watch, Place)];

pub(super) fn follow_changes(watches: &Watches) -> bool {
    watches.iter().any(|(watch, _)| matches!(watch.event, WatchedEvent::Change(..)))
}

/// Whether a call of a `Debug` procedure stops the run.
pub(super) fn on_message(watches: &Watches, op: EffectOp, message: &str) -> bool {
    let (name, by_default) = match op {
        EffectOp::DebugAdd => ("add", false),
        EffectOp::DebugRem => ("rem", false),
        EffectOp::DebugEmit => ("emit", false),
        EffectOp::DebugHalt => ("halt", true),
        _ => ("highlight", true),
    };
    let fits = |(watch, _): &&(Watch, Place)| match &watch.event {
        WatchedEvent::Message { procedure, comparison, text } if procedure == name => {
            match comparison.as_str() {
                "startsWith" => message.starts_with(text.as_str()),
                "endsWith" => message.ends_with(text.as_str()),
                "contains" => message.contains(text.as_str()),
                _ => message == text,
            }
        }
        _ => false,
    };
    watches.iter().find(fits).map_or(by_default, |(watch, _)| watch.stops)
}

/// Whether a match stops the run, if a watchpoint says.
pub(super) fn on_match(
    m: &mut Machine,
    watches: &Watches,
    rule: RuleId,
    found: &Rc<Match>,
) -> Option<bool> {
    let mut watches = watches.iter().filter(|(watch, _)| watch.event == WatchedEvent::Match(rule));
    watches.find(|watch| holds(m, watch, Value::Match(found.clone()))).map(|(watch, _)| watch.stops)
}

/// The first of the changes that stops the run, in words and as a mark.
pub(super) fn on_changes(
    m: &mut Machine,
    watches: &Watches,
    changes: &[(ElementChange, Elem)],
) -> Option<(String, Marked)> {
    let &(change, elem) = changes.iter().find(|&&(change, elem)| {
        let mut fits = |entry: &&(Watch, Place)| match &entry.0.event {
            WatchedEvent::Change(watched, elements) => {
                *watched == change
                    && includes(m, elements, elem)
                    && holds(m, entry, m.store.value(elem))
            }
            _ => false,
        };
        watches.iter().find(&mut fits).is_some_and(|(watch, _)| watch.stops)
    })?;
    let (what, mark) = match change {
        ElementChange::New => ("was created", Mark::Created),
        ElementChange::Delete => ("was deleted", Mark::Deleted),
        ElementChange::Retype => ("was retyped", Mark::Retyped),
        ElementChange::SetAttribute => ("had an attribute set", Mark::Matched),
    };
    let text = format!("{} {what}", m.text(&m.store.value(elem)));
    Some((text, Marked { elem, mark, label: Name::default() }))
}

fn includes(m: &Machine, elements: &WatchedElements, elem: Elem) -> bool {
    match elements {
        WatchedElements::Class(filter) if filter.only => elem.class() == filter.class,
        WatchedElements::Class(filter) => m.model().is_a(elem.class(), filter.class),
        WatchedElements::Named(name) => m.text(&m.store.value(elem)) == *name,
    }
}

/// A condition that is at fault counts as true, so that the user gets to see the place.
fn holds(m: &mut Machine, (watch, place): &(Watch, Place), this: Value) -> bool {
    let Some(condition) = &watch.condition else { return true };
    !matches!(run_with(m, condition, place.clone(), [this]), Ok(Value::Bool(false)))
}
