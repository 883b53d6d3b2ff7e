//! What stops a run: a message, its place, and the chain of calls that led there.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use graphlet_analysis::ir::{Loc, Origin, Program};
use graphlet_analysis::{closest_name, line_index};
use text_size::{TextRange, TextSize};

/// Of a longer chain of calls, only both ends are kept.
const MAX_FRAMES: usize = 24;

/// An error of a running script.
#[derive(Debug)]
pub struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: FaultKind,
    message: String,
    /// Innermost first. Never empty: the last is the frame that is being left.
    frames: Vec<Frame>,
    omitted_frames: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Error,
    /// The host asked the run to stop.
    Cancelled,
}

/// One link in a chain of calls.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Frame {
    /// Such as `function f`. None for the command that started the run.
    pub name: Option<String>,
    pub place: Option<Place>,
}

/// A range of a source file. It is cheap to clone, so compiled code keeps one to blame.
#[derive(Clone)]
pub struct Place {
    source: Arc<SourceText>,
    range: TextRange,
}

struct SourceText {
    path: Arc<Path>,
    text: Arc<str>,
    first_line: u32,
}

impl Place {
    /// A range of `text`, which is the file at `path` from its line `first_line` (from 1) on.
    pub(crate) fn new(path: Arc<Path>, text: Arc<str>, first_line: u32, range: TextRange) -> Place {
        Place { source: Arc::new(SourceText { path, text, first_line }), range }
    }

    /// The start of an item of the program.
    pub(crate) fn of_origin(program: &Program, origin: Origin) -> Place {
        let range = TextRange::empty(origin.offset);
        match program.sources.get(origin.source.index()) {
            Some(source) => Place::new(source.path.as_path().into(), source.text.clone(), 1, range),
            None => Place::new(Path::new("").into(), "".into(), 1, range),
        }
    }

    /// The place of `loc`, which counts from the start of this one.
    pub(crate) fn within(&self, loc: Loc) -> Place {
        Place { source: self.source.clone(), range: loc + self.range.start() }
    }

    /// `<input>` for a command that comes from no file.
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// The file's text, or the part of it that starts at [`Place::first_line`].
    #[doc(hidden)]
    pub fn text(&self) -> &Arc<str> {
        &self.source.text
    }

    #[doc(hidden)]
    pub fn first_line(&self) -> u32 {
        self.source.first_line
    }

    /// Bytes of the file's text, decoded to UTF-8. Empty for a line of an imported graph.
    pub fn range(&self) -> std::ops::Range<usize> {
        self.range.into()
    }

    /// The line of the file, from 1.
    pub fn line(&self) -> u32 {
        let text = &*self.source.text;
        let start = line_index(text).try_line_col(self.range.start().min(TextSize::of(text)));
        self.source.first_line + start.map_or(0, |start| start.line)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.path().display(), self.line())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Fault {
    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Fault {
        Fault(Box::new(Details {
            kind: FaultKind::Error,
            message: message.into(),
            frames: vec![Frame::default()],
            omitted_frames: 0,
        }))
    }

    #[cold]
    pub(crate) fn cancelled() -> Fault {
        let mut fault = Fault::new("the run was stopped");
        fault.0.kind = FaultKind::Cancelled;
        fault
    }

    /// Blames `place`, unless something inside it has been blamed since the last call was left.
    #[cold]
    pub(crate) fn at(mut self, place: &Place) -> Fault {
        if let Some(frame) = self.0.frames.last_mut() {
            frame.place.get_or_insert_with(|| place.clone());
        }
        self
    }

    /// Records that the fault leaves a call, such as `("rule", "r")`. The caller adds its place.
    #[cold]
    pub(crate) fn inside(mut self, kind: &str, name: &str) -> Fault {
        let Details { frames, omitted_frames, .. } = &mut *self.0;
        if let Some(frame) = frames.last_mut() {
            frame.name = Some(format!("{kind} {name}"));
        }
        if frames.len() == MAX_FRAMES {
            frames.remove(MAX_FRAMES / 2);
            *omitted_frames += 1;
        }
        frames.push(Frame::default());
        self
    }

    pub(crate) fn kind(&self) -> FaultKind {
        self.0.kind
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The innermost known place.
    pub fn place(&self) -> Option<&Place> {
        self.0.frames.iter().find_map(|frame| frame.place.as_ref())
    }

    /// The chain of calls, innermost first. The middle of a long one is left out.
    pub fn frames(&self) -> &[Frame] {
        &self.0.frames
    }

    /// The chain of calls in words, one line each. Empty if nothing was called.
    pub fn trace(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (depth, frame) in self.0.frames.iter().enumerate() {
            if depth == MAX_FRAMES / 2 && self.0.omitted_frames > 0 {
                lines.push(format!("and {} more calls", self.0.omitted_frames));
            }
            lines.extend(match (&frame.name, &frame.place) {
                (Some(name), Some(place)) => Some(format!("in {name} at {place}")),
                (Some(name), None) => Some(format!("in {name}")),
                (None, Some(place)) if depth > 0 => Some(format!("called at {place}")),
                (None, _) => None,
            });
        }
        lines
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(out, "{place}: ")?;
        }
        out.write_str(self.message())?;
        self.trace().iter().try_for_each(|line| write!(out, "\n  {line}"))
    }
}

impl std::error::Error for Fault {}

/// `; did you mean …?`, or nothing if no candidate is close.
pub(crate) fn suggestion(
    written: &str,
    candidates: impl IntoIterator<Item = impl AsRef<str>>,
) -> String {
    let closest = closest_name(written, candidates);
    closest.map(|name| format!("; did you mean `{}`?", name.as_ref())).unwrap_or_default()
}

/// [`Fault::at`] for results.
pub(crate) trait Blame {
    fn at(self, place: &Place) -> Self;
}

impl<T> Blame for Result<T, Fault> {
    #[inline(always)]
    fn at(self, place: &Place) -> Self {
        self.map_err(|fault| fault.at(place))
    }
}

/// Returns a [`Fault`] with a formatted message.
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::fault::Fault::new(format!($($message)*)))
    };
}
pub(crate) use fail;
