//! The places at which a run can stop.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{Loc, Local, Name};
use graphlet_analysis::line_index;
use rustc_hash::FxHashMap;
use text_size::TextSize;

use super::breakpoints::FileKey;
use crate::fault::Place;
use crate::machine::Slot;

/// The texts that have sites, by their address.
#[derive(Default)]
pub(super) struct Sources(RefCell<FxHashMap<*const u8, Rc<Source>>>);

pub(super) struct Source {
    pub(super) file: FileKey,
    /// Keeps the address taken.
    _text: Arc<str>,
    first_line: u32,
    line_starts: Vec<usize>,
    /// For each line that has sites, where its first one starts. Only that takes a breakpoint.
    leaders: RefCell<BTreeMap<u32, usize>>,
}

/// The code of one frame.
pub(crate) struct Body {
    /// Such as `rule r`.
    pub(super) title: Name,
    pub(super) source: Rc<Source>,
    /// Where the ranges of its locals count from.
    origin: Place,
    /// Whether its lines without a statement belong to a pattern.
    has_pattern: bool,
    variables: RefCell<Vec<(Local, Slot)>>,
}

pub(crate) struct Site {
    pub(super) kind: SiteKind,
    pub(super) body: Rc<Body>,
    pub(super) place: Place,
    pub(super) line: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SiteKind {
    Command,
    /// A call of rules, or a condition. With `%` it is a breakpoint.
    Step {
        marked: bool,
    },
    SequenceCall,
    Statement,
    /// A rule's rewrite.
    Rewrite,
}

impl Sources {
    pub(super) fn of(&self, place: &Place) -> Rc<Source> {
        let (text, mut sources) = (place.text(), self.0.borrow_mut());
        let source = sources.entry(text.as_ptr()).or_insert_with(|| {
            let index = line_index(text);
            Rc::new(Source {
                file: FileKey::new(place.path()),
                _text: text.clone(),
                first_line: place.first_line(),
                line_starts: (0..)
                    .map_while(|line| Some(index.line(line)?.start().into()))
                    .collect(),
                leaders: RefCell::default(),
            })
        });
        source.clone()
    }

    pub(super) fn body(&self, title: Name, origin: &Place, has_pattern: bool) -> Rc<Body> {
        let (source, origin) = (self.of(origin), origin.clone());
        Rc::new(Body { title, source, origin, has_pattern, variables: RefCell::default() })
    }
}

impl Source {
    fn line(&self, offset: usize) -> u32 {
        self.first_line + self.line_starts.partition_point(|&start| start <= offset).max(1) as u32
            - 1
    }

    /// What a line holds of `item`, without the blanks around it.
    pub(super) fn part_on_line(&self, item: &Place, line: u32) -> Place {
        let (text, whole) = (&item.text()[item.range()], item.range());
        let start = self.line_starts[(line - self.first_line) as usize].saturating_sub(whole.start);
        let shown = text[start..].split(['\n', '\r']).next().unwrap_or_default();
        let start = TextSize::of(&text[..start + shown.len() - shown.trim_start().len()]);
        item.within(Loc::at(start, TextSize::of(shown.trim())))
    }

    /// The lines of a rule or subpattern that no statement has taken.
    pub(super) fn pattern_lines(&self, item: &Place) -> impl Fn(u32) -> bool {
        let (first, last) = (self.line(item.range().start), self.line(item.range().end));
        move |line| {
            line == first
                || first < line && line <= last && !self.leaders.borrow().contains_key(&line)
        }
    }
}

impl Body {
    /// Another frame of the same item.
    pub(crate) fn sibling(&self) -> Rc<Body> {
        let (title, source, origin) =
            (self.title.clone(), self.source.clone(), self.origin.clone());
        Rc::new(Body { title, source, origin, variables: RefCell::default(), ..*self })
    }

    pub(crate) fn add_variable(&self, local: &Local, slot: Slot) {
        if !local.name.is_empty() {
            self.variables.borrow_mut().push((local.clone(), slot));
        }
    }

    pub(crate) fn site(self: &Rc<Self>, kind: SiteKind, place: Place) -> Rc<Site> {
        let (start, line) = (place.range().start, self.source.line(place.range().start));
        let mut leaders = self.source.leaders.borrow_mut();
        leaders.entry(line).and_modify(|first| *first = start.min(*first)).or_insert(start);
        Rc::new(Site { kind, body: self.clone(), place, line })
    }
}

impl Site {
    /// The lines whose breakpoints stop here. A line without a site counts for the next one.
    pub(super) fn lines(&self) -> Option<RangeInclusive<u32>> {
        let Body { source, origin, has_pattern, .. } = &*self.body;
        let leaders = source.leaders.borrow();
        if leaders.get(&self.line) != Some(&self.place.range().start) {
            return None;
        }
        let after_previous = leaders.range(..self.line).next_back().map_or(0, |(line, _)| line + 1);
        let first = after_previous.max(source.line(origin.range().start));
        Some(if *has_pattern { self.line } else { first }..=self.line)
    }

    /// The variables that are declared before this site, in order. Of two with one name, the later.
    pub(super) fn variables(&self) -> Vec<(Name, Slot)> {
        let offset = self.place.range().start.saturating_sub(self.body.origin.range().start);
        let mut declared = self.body.variables.borrow().clone();
        // A step may declare variables before the part of it that is running.
        let end =
            offset + if self.kind == SiteKind::Statement { 0 } else { self.place.range().len() };
        declared.retain(|(local, _)| usize::from(local.loc.start()) < end.max(1));
        declared.sort_by_key(|(local, _)| local.loc.start());
        let mut visible: Vec<(Name, Slot)> = Vec::new();
        for (local, slot) in declared {
            visible.retain(|(name, _)| *name != local.name);
            visible.push((local.name, slot));
        }
        visible
    }
}
