//! Follows a run from site to site, and decides where it stops.

use std::rc::Rc;

use graphlet_analysis::ir::{EffectOp, Loc, Name, Origin, Pattern, RuleId};
use smol_str::format_smolstr;

use super::history::History;
use super::sites::Sources;
use super::stop::Event;
use super::{
    Breakpoint, Breakpoints, Debugger, Extent, Position, Reason, Resume, Site, SiteKind, Stop,
    Surroundings, variables, watches,
};
use crate::fault::{Fault, Place};
use crate::machine::Machine;
use crate::rules::{Match, PartKind};
use crate::value::Value;
use crate::view::{Mark, Marked};

pub(super) struct Session {
    debugger: Box<dyn Debugger>,
    extent: Extent,
    /// The run stops at the next site that is at most this deep.
    goal: Option<(usize, Reason)>,
    has_shown_fault: bool,
    pub(super) history: History,
    run: Run,
}

/// Where a run is, and what it is to stop for.
pub(super) struct Run {
    sources: Rc<Sources>,
    pub(super) breakpoints: Breakpoints,
    pub(super) surroundings: Surroundings,
    /// The sites that have been entered and not left.
    pub(super) stack: Vec<Active>,
    /// Those of `Debug::add` and `Debug::emit`, each with whether a `Debug::rem` ends it.
    pub(super) messages: Vec<(String, bool)>,
}

pub(super) struct Active {
    pub(super) site: Rc<Site>,
    /// Of its frame, in the machine's stack.
    pub(super) base: usize,
    /// Nested sites of one call have the same depth.
    pub(super) depth: usize,
    /// The match that this call rewrites.
    pub(super) found: Option<Rc<Match>>,
    /// How many changes the history had seen when it was entered.
    changes: usize,
}

impl Session {
    pub(super) fn new(debugger: Box<dyn Debugger>, extent: Extent, sources: Rc<Sources>) -> Self {
        let stops = extent == Extent::Everything { stop_on_entry: true };
        Self {
            debugger,
            extent,
            goal: stops.then_some((usize::MAX, Reason::Entry)),
            has_shown_fault: false,
            history: History::default(),
            run: Run {
                sources,
                breakpoints: Breakpoints::default(),
                surroundings: Surroundings::default(),
                stack: Vec::new(),
                messages: Vec::new(),
            },
        }
    }

    pub(super) fn into_debugger(self) -> Box<dyn Debugger> {
        self.debugger
    }

    pub(super) fn enter_command(
        &mut self,
        m: &mut Machine,
        site: Rc<Site>,
        is_debug_command: bool,
        surroundings: Surroundings,
    ) -> Result<(), Fault> {
        self.history.open(m, watches::follow_changes(&surroundings.watches));
        self.run.surroundings = surroundings;
        self.enter(m, site)?;
        let stops = self.extent == Extent::DebugCommands || self.run.breakpoints.is_empty();
        if is_debug_command && stops && self.goal.is_none() {
            self.goal = Some((usize::MAX, Reason::Entry));
        }
        Ok(())
    }

    pub(super) fn enter(&mut self, m: &mut Machine, site: Rc<Site>) -> Result<(), Fault> {
        self.push(m, site.clone(), None);
        let is_paused = self.debugger.wants_pause(&mut self.run.breakpoints);
        let lines = (!self.run.breakpoints.is_empty()).then(|| site.lines()).flatten();
        let on_lines = |lines: std::ops::RangeInclusive<u32>| {
            self.run.breakpoints.on(&site.body.source.file, |line| lines.contains(&line))
        };
        let cause = (site.kind == SiteKind::Step { marked: true }).then(String::new);
        let breakpoints = lines.map(on_lines).unwrap_or_default();
        let cause = cause.or_else(|| breakpoints.iter().find_map(|it| self.run.hit(m, it)));
        self.arrive(m, self.position(), is_paused, cause, Vec::new())
    }

    pub(super) fn enter_rewrite(
        &mut self,
        m: &mut Machine,
        rule: RuleId,
        found: &Rc<Match>,
    ) -> Result<(), Fault> {
        let item = m.program.rule(rule);
        let origin = Place::of_origin(&m.program, item.origin);
        let body = self.run.sources.body(format_smolstr!("rule {}", item.name), &origin, true);
        let head = origin.within(Loc::up_to(item.body.pattern.loc.start()));
        self.push(m, body.site(SiteKind::Rewrite, head), Some(found.clone()));
        self.history.note_match(m, found, &self.run.stack);
        let is_paused = self.debugger.wants_pause(&mut self.run.breakpoints);
        let cause = match watches::on_match(m, &self.run.surroundings.watches, rule, found) {
            Some(true) => Some(String::new()),
            Some(false) if !is_paused => return Ok(()),
            _ => self.run.hit_in_pattern(m, found),
        };
        self.arrive(m, Position::Matched, is_paused, cause, Vec::new())
    }

    pub(super) fn finish_rewrite(&mut self, m: &mut Machine) -> Result<(), Fault> {
        self.arrive(m, Position::Rewritten, false, None, Vec::new())
    }

    pub(super) fn leave(&mut self, m: &mut Machine, fault: Option<&Fault>) {
        if let Some(fault) = fault.filter(|_| !self.has_shown_fault) {
            let (position, description) = (self.position(), fault.message().to_owned());
            let event = Event { reason: Reason::Fault, position, description, marks: Vec::new() };
            // The fault ends the run anyway.
            let _ = self.stop(m, event);
        }
        self.run.stack.pop();
        self.has_shown_fault = fault.is_some();
    }

    pub(super) fn message(
        &mut self,
        m: &mut Machine,
        op: EffectOp,
        args: &[Value],
    ) -> Result<(), Fault> {
        let (mut text, mut marks) =
            (args.iter().map(|arg| m.text(arg)).collect::<Vec<_>>(), Vec::new());
        let stops = watches::on_message(
            &self.run.surroundings.watches,
            op,
            text.first().map_or("", |it| it),
        );
        if op == EffectOp::DebugHighlight {
            text.truncate(1);
            marks = highlighted(m, args.get(1..).unwrap_or_default());
        }
        let (text, messages) = (text.join(" "), &mut self.run.messages);
        match op {
            EffectOp::DebugRem => {
                messages.truncate(messages.iter().rposition(|it| it.1).unwrap_or(0))
            }
            EffectOp::DebugAdd | EffectOp::DebugEmit => {
                messages.push((text.clone(), op == EffectOp::DebugAdd))
            }
            _ => {}
        }
        if stops { self.arrive(m, self.position(), false, Some(text), marks) } else { Ok(()) }
    }

    fn push(&mut self, m: &Machine, site: Rc<Site>, found: Option<Rc<Match>>) {
        let (base, changes) = (m.base, self.history.change_count());
        let (depth, found) = match self.run.stack.last() {
            Some(outer) if outer.holds(&site, base) => (outer.depth, outer.found.clone()),
            outer => (outer.map_or(0, |outer| outer.depth + 1), found),
        };
        self.run.stack.push(Active { site, base, depth, found, changes });
    }

    fn position(&self) -> Position {
        match self.run.stack.last().map(|active| active.site.kind) {
            Some(SiteKind::Command) | None => Position::Command,
            Some(SiteKind::Step { .. } | SiteKind::SequenceCall) => Position::SequenceStep,
            Some(SiteKind::Statement) => Position::Statement,
            Some(SiteKind::Rewrite) => Position::Matched,
        }
    }

    /// `cause` describes the breakpoint that has been hit, if there is one.
    fn arrive(
        &mut self,
        m: &mut Machine,
        position: Position,
        is_paused: bool,
        mut cause: Option<String>,
        mut marks: Vec<Marked>,
    ) -> Result<(), Fault> {
        let touched = self.history.take_watched();
        if let Some((text, mark)) = watches::on_changes(m, &self.run.surroundings.watches, &touched)
        {
            cause = Some(text);
            marks.push(mark);
        }
        let Some(active) = self.run.stack.last() else { return Ok(()) };
        let reason = match self.goal {
            _ if cause.is_some() => Reason::Breakpoint,
            _ if is_paused => Reason::Pause,
            Some((depth, reason)) if active.depth <= depth => reason,
            _ => return Ok(()),
        };
        if position == Position::Rewritten {
            marks.extend(self.history.marks_since(active.changes));
        }
        self.stop(m, Event { reason, position, description: cause.unwrap_or_default(), marks })
    }

    fn stop(&mut self, m: &mut Machine, event: Event) -> Result<(), Fault> {
        // The user may want to look at what has been emitted so far.
        m.flush_emitted()?;
        let resume = self.debugger.stopped(&mut Stop::new(m, &mut self.run, &self.history, event));
        let depth = self.run.stack.last().map_or(0, |active| active.depth);
        let deepest = match resume {
            Resume::Continue => None,
            Resume::StepIn => Some(usize::MAX),
            Resume::StepOver => Some(depth),
            Resume::StepOut => depth.checked_sub(1),
            Resume::Abort => return Err(Fault::cancelled()),
        };
        self.goal = deepest.map(|depth| (depth, Reason::Step));
        Ok(())
    }
}

impl Active {
    /// Whether `site` is part of the same call.
    fn holds(&self, site: &Site, base: usize) -> bool {
        match (self.site.kind, site.kind) {
            (SiteKind::Command | SiteKind::SequenceCall, _) | (_, SiteKind::Rewrite) => false,
            (SiteKind::Rewrite, _) => self.site.body.title == site.body.title,
            _ => Rc::ptr_eq(&self.site.body, &site.body) && self.base == base,
        }
    }
}

impl Run {
    /// The breakpoints in the rule of a match, and in the subpatterns that it has matched.
    pub(super) fn breakpoints_in(
        &self,
        m: &Machine,
        found: &Rc<Match>,
    ) -> Vec<(Breakpoint, Place)> {
        if self.breakpoints.is_empty() {
            return Vec::new();
        }
        let within = |origin: Origin, pattern: &Pattern| {
            let item = Place::of_origin(&m.program, origin).within(Loc::up_to(pattern.loc.end()));
            let source = self.sources.of(&item);
            let breakpoints = self.breakpoints.on(&source.file, source.pattern_lines(&item));
            breakpoints.into_iter().map(move |it| {
                let place = source.part_on_line(&item, it.line);
                (it, place)
            })
        };
        let (program, used) = (&m.program, subpatterns(found));
        let rule = program.rules.iter().find(|rule| rule.name == *found.name());
        let rule = rule.map(|rule| within(rule.origin, &rule.body.pattern));
        let used = program.subpatterns.iter().filter(|item| used.contains(&item.name));
        rule.into_iter()
            .chain(used.map(|it| within(it.origin, &it.body.pattern)))
            .flatten()
            .collect()
    }

    /// The run then stops on the breakpoint's line, not on the rule's first.
    fn hit_in_pattern(&mut self, m: &mut Machine, found: &Rc<Match>) -> Option<String> {
        let mut breakpoints = self.breakpoints_in(m, found).into_iter();
        let (cause, line, place) =
            breakpoints.find_map(|(it, place)| Some((self.hit(m, &it)?, it.line, place)))?;
        let site = &mut self.stack.last_mut()?.site;
        *site = Rc::new(Site { kind: site.kind, body: site.body.clone(), place, line });
        Some(cause)
    }

    /// A condition that is at fault stops the run too, and says why.
    fn hit(&self, m: &mut Machine, breakpoint: &Breakpoint) -> Option<String> {
        let Some(condition) = &breakpoint.condition else { return Some(String::new()) };
        let locals = self.stack.last()?.visible(m);
        match variables::evaluate(m, &self.surroundings.context, &locals, condition) {
            Ok(Value::Bool(holds)) => holds.then(String::new),
            Ok(other) => Some(format!(
                "the condition `{condition}` gives {}, not true or false",
                m.text(&other)
            )),
            Err(problem) => Some(format!("the condition `{condition}` fails: {problem}")),
        }
    }
}

fn subpatterns(found: &Rc<Match>) -> Vec<Name> {
    let (mut names, mut pending) = (Vec::new(), vec![found.clone()]);
    while let Some(found) = pending.pop() {
        for (kind, _, matches) in found.parts() {
            let used = matches.first().filter(|_| kind == PartKind::Subpattern);
            names.extend(used.map(|it| it.name().clone()).filter(|name| !names.contains(name)));
            pending.extend(matches);
        }
    }
    names
}

/// The arguments of `Debug::highlight`: an element, a container or a visited flag, then its label.
fn highlighted(m: &Machine, pairs: &[Value]) -> Vec<Marked> {
    let marks = pairs.chunks(2).flat_map(|pair| {
        let label = Name::from(pair.get(1).map(|label| m.text(label)).unwrap_or_default());
        let elements: Vec<_> = match &pair[0] {
            &Value::Int(flag) => {
                let all = m.store.all_elements(m.graph.id());
                all.filter(|&elem| m.store.is_visited(elem, flag).unwrap_or(false)).collect()
            }
            other => {
                let values = other.to_vec().unwrap_or_else(|| vec![other.clone()]);
                values.iter().filter_map(Value::as_elem).collect()
            }
        };
        elements.into_iter().map(move |elem| Marked {
            elem,
            mark: Mark::Matched,
            label: label.clone(),
        })
    });
    marks.collect()
}
