//! The course of a session: before the run, while it runs, while it is stopped, and after it.

use std::cell::{RefCell, RefMut};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::mpsc::Receiver;

use graphlet_analysis::{FileKind, FileSource, decode, line_index, script};
use graphlet_engine::debug::{Breakpoint, Breakpoints, Debugger, Reason, Resume, Stop};
use graphlet_engine::view::{self, Scene, Viewer};
use serde_json::{Value, json};

use super::inspect;
use super::protocol::{Launch, Numbering, SetBreakpoints, THREAD, arguments, capabilities};
use super::wire::{Answer, Client, Request};
use crate::disk::DiskFiles;

/// Clones share one session.
#[derive(Clone)]
pub(super) struct Adapter(Rc<RefCell<Session>>);

struct Session {
    requests: Receiver<Request>,
    client: Client,
    numbering: Numbering,
    launch: Option<Launch>,
    is_configured: bool,
    /// Set by the client, and not yet passed on to the run.
    new_breakpoints: Vec<(PathBuf, Vec<Breakpoint>)>,
    wants_pause: bool,
    is_terminated: bool,
    is_disconnected: bool,
    viewer: Viewer,
}

impl Adapter {
    pub(super) fn new(requests: Receiver<Request>) -> Self {
        Self(Rc::new(RefCell::new(Session {
            requests,
            client: Client::default(),
            numbering: Numbering::default(),
            launch: None,
            is_configured: false,
            new_breakpoints: Vec::new(),
            wants_pause: false,
            is_terminated: false,
            is_disconnected: false,
            viewer: Viewer::default(),
        })))
    }

    pub(super) fn client(&self) -> RefMut<'_, Client> {
        RefMut::map(self.0.borrow_mut(), |session| &mut session.client)
    }

    /// `None` if the client leaves first.
    pub(super) fn wait_for_launch(&self) -> Option<Launch> {
        let mut session = self.0.borrow_mut();
        while !(session.is_configured && session.launch.is_some()) {
            let request = session.next_request()?;
            session.serve(&request);
        }
        session.launch.clone()
    }

    pub(super) fn wait_for_disconnect(&self) {
        let mut session = self.0.borrow_mut();
        while let Some(request) = session.next_request() {
            session.serve(&request);
        }
    }

    /// Answers the requests that have come while the script runs.
    pub(super) fn catch_up(&self) {
        // An expression of the console may poll too, while the session is answering it.
        let Ok(mut session) = self.0.try_borrow_mut() else { return };
        while let Ok(request) = session.requests.try_recv() {
            session.serve(&request);
        }
        session.client.flush_if_due();
    }

    pub(super) fn show(&self, scene: Scene) {
        self.0.borrow_mut().show(|| scene);
    }
}

impl Debugger for Adapter {
    fn wants_pause(&mut self, breakpoints: &mut Breakpoints) -> bool {
        self.catch_up();
        let mut session = self.0.borrow_mut();
        session.pass_on(breakpoints);
        session.wants_pause || session.is_terminated
    }

    fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume {
        let reason = match stop.reason() {
            Reason::Entry => "entry",
            Reason::Step => "step",
            Reason::Breakpoint => "breakpoint",
            Reason::Pause => "pause",
            Reason::Fault => "exception",
        };
        self.0.borrow_mut().announce(stop, reason);
        loop {
            let Some(request) = self.0.borrow_mut().next_request_of_run() else {
                return Resume::Abort;
            };
            if inspect::COMMANDS.contains(&request.command.as_str()) {
                // Not while the session is borrowed, since an expression may print.
                let numbering = self.0.borrow().numbering;
                let answer = inspect::answer(&request, stop, numbering);
                self.client().respond(&request, answer);
            } else if let Some(resume) = self.0.borrow_mut().serve_stopped(&request, stop) {
                return resume;
            }
        }
    }
}

impl Session {
    fn next_request(&mut self) -> Option<Request> {
        (!self.is_disconnected).then(|| self.requests.recv().ok()).flatten()
    }

    fn next_request_of_run(&mut self) -> Option<Request> {
        if self.is_terminated { None } else { self.next_request() }
    }

    fn announce(&mut self, stop: &Stop, reason: &str) {
        self.wants_pause = false;
        if self.is_terminated {
            return;
        }
        let mut body = json!({ "reason": reason, "threadId": THREAD, "allThreadsStopped": true });
        let description = stop.description();
        if !description.is_empty() {
            body["text"] = description.as_str().into();
            body["description"] = description.into();
        }
        self.client.event("stopped", &body);
        self.show(|| stop.scene());
    }

    fn show(&mut self, scene: impl FnOnce() -> Scene) {
        if !self.launch.as_ref().is_some_and(|launch| launch.show_graph) {
            return;
        }
        self.viewer.advance(scene());
        let drawing = json!(self.viewer.answer(view::Request::Draw));
        self.client.event("graphlet/drawing", &drawing);
    }

    fn pass_on(&mut self, breakpoints: &mut Breakpoints) {
        self.new_breakpoints.drain(..).for_each(|(path, new)| breakpoints.set(&path, new));
    }

    /// Returns how the run goes on, if it does.
    fn serve_stopped(&mut self, request: &Request, stop: &mut Stop) -> Option<Resume> {
        let (resume, is_backward) = match request.command.as_str() {
            "continue" => (Resume::Continue, false),
            "next" => (Resume::StepOver, false),
            "stepIn" => (Resume::StepIn, false),
            "stepOut" => (Resume::StepOut, false),
            "reverseContinue" => (Resume::Continue, true),
            "stepBack" => (Resume::StepOver, true),
            _ => {
                self.serve(request);
                self.pass_on(stop.breakpoints());
                return None;
            }
        };
        self.client.respond(request, Ok(json!({ "allThreadsContinued": true })));
        let runs = resume == Resume::Continue;
        if is_backward {
            if !stop.back(runs) {
                self.client.report("No earlier rewrite is remembered.");
            }
        } else if stop.is_in_past() {
            stop.forward(runs);
            if runs
                && !stop.is_in_past()
                && !matches!(stop.reason(), Reason::Breakpoint | Reason::Fault)
            {
                return Some(resume);
            }
        } else {
            self.wants_pause = false;
            return Some(resume);
        }
        self.announce(stop, "step");
        None
    }

    /// Answers a request that means the same at any time.
    fn serve(&mut self, request: &Request) {
        let answer = self.answer(request);
        let is_ready = request.command == "initialize" && answer.is_ok();
        self.client.respond(request, answer);
        if is_ready {
            self.client.event("initialized", &json!({}));
        }
    }

    fn answer(&mut self, request: &Request) -> Answer {
        match request.command.as_str() {
            "initialize" => {
                self.numbering = arguments(request)?;
                return Ok(capabilities());
            }
            "launch" if self.launch.is_some() => {
                return Err("a script has been launched already".into());
            }
            "launch" => self.launch = Some(prepare(arguments(request)?)?),
            "configurationDone" => self.is_configured = true,
            "setBreakpoints" => return Ok(self.set_breakpoints(arguments(request)?)),
            "setExceptionBreakpoints" => {}
            "threads" => return Ok(json!({ "threads": [{ "id": THREAD, "name": "script" }] })),
            "pause" => self.wants_pause = true,
            "terminate" => self.is_terminated = true,
            "disconnect" => (self.is_terminated, self.is_disconnected) = (true, true),
            "graphlet/viewer" => return Ok(json!(self.viewer.answer(arguments(request)?))),
            "continue" | "next" | "stepIn" | "stepOut" | "stepBack" | "reverseContinue" => {
                return Err(NOT_STOPPED.into());
            }
            other if inspect::COMMANDS.contains(&other) => return Err(NOT_STOPPED.into()),
            other => return Err(format!("the request `{other}` is not supported")),
        }
        Ok(json!({}))
    }

    fn set_breakpoints(&mut self, SetBreakpoints { source, breakpoints }: SetBreakpoints) -> Value {
        let (lines, mut kept, mut answers) = (stopping_lines(&source.path), Vec::new(), Vec::new());
        for wanted in breakpoints {
            let condition = wanted.condition.filter(|condition| !condition.trim().is_empty());
            answers.push(match lines(self.numbering.line_from_client(wanted.line)) {
                Ok(line) => {
                    kept.push(Breakpoint { line, condition });
                    json!({ "verified": true, "line": self.numbering.line_for_client(line) })
                }
                Err(why) => json!({ "verified": false, "line": wanted.line, "message": why }),
            });
        }
        self.new_breakpoints.push((source.path, kept));
        json!({ "breakpoints": answers })
    }
}

const NOT_STOPPED: &str = "the script is not stopped";

/// Enters the working directory, and makes sure that the script is there.
fn prepare(launch: Launch) -> Result<Launch, String> {
    if let Some(cwd) = &launch.cwd {
        std::env::set_current_dir(cwd)
            .map_err(|error| format!("cannot enter {}: {error}", cwd.display()))?;
    }
    match std::path::absolute(&launch.program) {
        Ok(program) if program.is_file() => Ok(Launch { program, ..launch }),
        _ => Err(format!("cannot find the script {}", launch.program.display())),
    }
}

/// Where the breakpoints of a file go. One between a script's commands moves to the next command.
fn stopping_lines(path: &Path) -> impl Fn(u32) -> Result<u32, &'static str> + use<> {
    let text = DiskFiles.read(path).ok().map(|bytes| decode(&bytes).0.to_string());
    let is_script = matches!(FileKind::of(path), Some(FileKind::Script | FileKind::IncludedScript));
    let commands = text.as_ref().filter(|_| is_script).map(|text| {
        let index = line_index(text);
        let line = |offset| index.line_col(offset).line + 1;
        script::lines(text).map(|it| (line(it.start), line(it.range().end()))).collect::<Vec<_>>()
    });
    move |line| match (&text, &commands) {
        (None, _) => Err("the file cannot be read"),
        (_, None) => Ok(line),
        (_, Some(commands)) => {
            let command = commands.iter().find(|&&(_, last)| line <= last);
            command.map(|&(first, _)| first.max(line)).ok_or("no command follows")
        }
    }
}
