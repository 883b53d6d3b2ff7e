//! A stopped run, as a debugger sees it.

use std::rc::Rc;

use smol_str::format_smolstr;

use super::history::History;
use super::past::Past;
use super::session::{Active, Run};
use super::variables::{self, Named};
use super::{Breakpoints, Handle, Position, Reason, Site, Variable};
use crate::fault::Place;
use crate::machine::Machine;
use crate::rules::Match;
use crate::value::Value;
use crate::view::{Mark, Marked, Scene};

/// The most elements of one match that are marked.
const MAX_MARKS: usize = 5_000;

pub(super) struct Event {
    pub(super) reason: Reason,
    pub(super) position: Position,
    pub(super) description: String,
    /// Besides those of the match.
    pub(super) marks: Vec<Marked>,
}

/// A stopped run. It shows the present, or after [`Stop::back`] an earlier rewrite.
///
/// Frames are numbered from the innermost, which is 0.
pub struct Stop<'a> {
    present: &'a mut Machine,
    run: &'a mut Run,
    history: &'a History,
    event: Event,
    past: Option<Past>,
    handles: Vec<Parts>,
}

#[derive(Clone)]
enum Parts {
    Of(Value),
    List(Named),
}

#[derive(Clone, Debug)]
pub struct StackFrame {
    /// Such as `script main.grs`, `sequence` or `rule r`.
    pub name: String,
    pub place: Place,
    /// From 1.
    pub line: u32,
}

impl<'a> Stop<'a> {
    pub(super) fn new(
        present: &'a mut Machine,
        run: &'a mut Run,
        history: &'a History,
        event: Event,
    ) -> Self {
        Self { present, run, history, event, past: None, handles: Vec::new() }
    }

    /// Why the run has stopped in the present.
    pub fn reason(&self) -> Reason {
        self.event.reason
    }

    pub fn position(&self) -> Position {
        if self.past.is_some() { Position::Matched } else { self.event.position }
    }

    /// What has happened, if there is more to it than the place. It may be empty.
    pub fn description(&self) -> String {
        let rule = self.found(0).map(|found| found.name().clone()).unwrap_or_default();
        match (&self.past, self.event.position) {
            (Some(past), _) => match self.moments_before_present() - past.position {
                1 => format!("{rule} has matched, 1 rewrite ago"),
                count => format!("{rule} has matched, {count} rewrites ago"),
            },
            _ if !self.event.description.is_empty() => self.event.description.clone(),
            (None, Position::Matched) => format!("{rule} has matched"),
            (None, Position::Rewritten) => format!("{rule} has rewritten its match"),
            (None, _) => String::new(),
        }
    }

    pub fn breakpoints(&mut self) -> &mut Breakpoints {
        &mut self.run.breakpoints
    }

    pub fn frames(&self) -> Vec<StackFrame> {
        let frame = |site: &Rc<Site>| StackFrame {
            name: site.body.title.to_string(),
            place: site.place.clone(),
            line: site.line,
        };
        match &self.past {
            Some(past) => past.frames.iter().map(frame).collect(),
            None => Active::frames(&self.run.stack).map(|active| frame(&active.site)).collect(),
        }
    }

    /// The groups of variables of a frame: `Match`, `Locals`, `Globals` and `Messages`.
    pub fn scopes(&mut self, frame: usize) -> Vec<(&'static str, Handle)> {
        let m = self.machine();
        let globals =
            m.globals.iter().map(|(name, value)| (format_smolstr!("::{name}"), m.followed(value)));
        let messages = self.run.messages.iter().filter(|_| self.past.is_none()).enumerate();
        let messages =
            messages.map(|(at, (text, _))| (format_smolstr!("{at}"), text.as_str().into()));
        let optional = |named: Named| (!named.is_empty()).then_some(Parts::List(named));
        let scopes = [
            ("Match", self.found(frame).map(|found| Parts::Of(Value::Match(found)))),
            ("Locals", self.active(frame).and_then(|active| optional(active.locals(m)))),
            ("Globals", Some(Parts::List(globals.collect()))),
            ("Messages", optional(messages.collect())),
        ];
        scopes.into_iter().filter_map(|(name, parts)| Some((name, self.handle(parts?)))).collect()
    }

    pub fn variables(&mut self, handle: Handle) -> Vec<Variable> {
        let named = match self.handles.get(handle.0).cloned() {
            Some(Parts::Of(value)) => variables::parts(self.machine(), &value),
            Some(Parts::List(named)) => named,
            None => Vec::new(),
        };
        named.into_iter().map(|(name, value)| self.variable(&name, value)).collect()
    }

    /// Evaluates an expression as a sequence would, over the variables of a frame.
    pub fn evaluate(&mut self, frame: usize, expression: &str) -> Result<Variable, String> {
        let locals = match (self.active(frame), self.found(frame)) {
            (Some(active), _) => active.visible(self.present),
            (None, found) => found.map(|found| variables::members(&found)).unwrap_or_default(),
        };
        let m = self.past.as_mut().map_or(&mut *self.present, |past| &mut past.machine);
        let value = variables::evaluate(m, &self.run.surroundings.context, &locals, expression)?;
        Ok(self.variable(expression, value))
    }

    /// The graph, with the match under its pattern's names, or with what the rewrite has changed.
    pub fn scene(&self) -> Scene {
        let (m, mut marks) = (self.machine(), self.match_marks());
        if self.past.is_none() {
            for change in &self.event.marks {
                // A retyped element keeps its name in the pattern.
                let is_same = |it: &&mut Marked| {
                    it.elem == change.elem || m.store.successor(it.elem) == Some(change.elem)
                };
                match marks.iter_mut().find(is_same) {
                    Some(matched) => (matched.elem, matched.mark) = (change.elem, change.mark),
                    None => marks.push(Marked { label: change.label.clone(), ..*change }),
                }
            }
        }
        let title = self.frames().first().map(|frame| frame.name.clone()).unwrap_or_default();
        Scene::of_graph(m, &self.run.surroundings.view, &marks, Scene::STEP_LIMIT)
            .titled(title, self.description())
    }

    /// Shows the rewrite before this one, or the latest earlier one that has a breakpoint, or
    /// failing that the first. Returns false if none is remembered.
    pub fn back(&mut self, to_breakpoint: bool) -> bool {
        let here = self.past.as_ref().map_or(self.moments_before_present(), |past| past.position);
        let earlier = self.candidates(0..here, to_breakpoint).pop();
        here > 0 && self.show(earlier.unwrap_or(0))
    }

    /// Shows the rewrite after this one, or the next that has a breakpoint, or else the present.
    pub fn forward(&mut self, to_breakpoint: bool) {
        let Some(past) = &self.past else { return };
        let later =
            self.candidates(past.position + 1..self.moments_before_present(), to_breakpoint);
        if !later.first().is_some_and(|&position| self.show(position)) {
            (self.past, self.handles) = (None, Vec::new());
        }
    }

    pub fn is_in_past(&self) -> bool {
        self.past.is_some()
    }

    fn candidates(&self, positions: std::ops::Range<usize>, with_breakpoint: bool) -> Vec<usize> {
        let journal = self.history.journal();
        let moments = journal.moments().enumerate().filter(|(position, (moment, _))| {
            positions.contains(position)
                && !(with_breakpoint
                    && self.run.breakpoints_in(self.present, &moment.found).is_empty())
        });
        moments.map(|(position, _)| position).collect()
    }

    fn show(&mut self, position: usize) -> bool {
        let Some(past) = Past::at(self.present, &self.history.journal(), position) else {
            return false;
        };
        (self.past, self.handles) = (Some(past), Vec::new());
        true
    }

    fn moments_before_present(&self) -> usize {
        let journal = self.history.journal();
        let matched = self.run.stack.last().filter(|_| self.event.position == Position::Matched);
        let is_present = |found| {
            matched.and_then(|it| it.found.as_ref()).is_some_and(|it| Rc::ptr_eq(it, found))
        };
        let is_last_present =
            journal.moments().last().is_some_and(|(moment, _)| is_present(&moment.found));
        journal.moments().count() - usize::from(is_last_present)
    }

    fn machine(&self) -> &Machine {
        self.past.as_ref().map_or(self.present, |past| &past.machine)
    }

    fn active(&self, frame: usize) -> Option<&Active> {
        Active::frames(&self.run.stack).nth(frame).filter(|_| self.past.is_none())
    }

    fn found(&self, frame: usize) -> Option<Rc<Match>> {
        match &self.past {
            Some(past) => (frame == 0).then(|| past.found.clone()),
            None => self.active(frame)?.found.clone(),
        }
    }

    fn match_marks(&self) -> Vec<Marked> {
        let (mut marks, mut pending) = (Vec::<Marked>::new(), Vec::from_iter(self.found(0)));
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(found) = pending.pop().filter(|_| marks.len() < MAX_MARKS) {
            let unseen = found.elements().filter(|&(_, elem)| seen.insert(elem));
            marks.extend(unseen.map(|(member, elem)| Marked {
                elem,
                mark: Mark::Matched,
                label: member.name.clone(),
            }));
            pending.extend(found.parts().into_iter().flat_map(|(_, _, matches)| matches));
        }
        marks
    }

    fn variable(&mut self, name: &str, value: Value) -> Variable {
        let m = self.machine();
        let (text, type_name) = (variables::summary(m, &value), m.type_name(&value));
        let parts = variables::has_parts(m, &value).then(|| self.handle(Parts::Of(value)));
        Variable { name: name.to_owned(), value: text, type_name, parts }
    }

    fn handle(&mut self, parts: Parts) -> Handle {
        self.handles.push(parts);
        Handle(self.handles.len() - 1)
    }
}
