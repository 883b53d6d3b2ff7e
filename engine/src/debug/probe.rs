//! Where running code meets the debugger.

use std::rc::Rc;

use graphlet_analysis::ir::{EffectOp, MatchType, Name, ViewSetting, Watch};
use graphlet_analysis::script::Context;
use smol_str::format_smolstr;

use super::session::Session;
use super::sites::Sources;
use super::{Body, Debugger, Extent, Site, SiteKind};
use crate::compute::Eval;
use crate::fault::{Fault, FaultKind, Place};
use crate::machine::Machine;
use crate::rules::{self, Match};
use crate::value::Value;

/// What debugging keeps in the machine.
#[derive(Default)]
pub(crate) struct State {
    /// Present while code is compiled with probes.
    sources: Option<Rc<Sources>>,
    /// Absent while the run is stopped, so that what the user evaluates passes all probes.
    session: Option<Box<Session>>,
}

/// What the shell knows about the graph that a command works on.
#[derive(Default)]
pub(crate) struct Surroundings {
    pub(crate) context: Context,
    pub(crate) view: Vec<ViewSetting>,
    pub(crate) watches: Vec<(Watch, Place)>,
}

impl State {
    #[inline]
    pub(crate) fn is_on(&self) -> bool {
        self.sources.is_some()
    }

    /// For code such as `("rule", "r")`, if it is to have probes.
    pub(crate) fn body(&self, kind: &str, name: &str, origin: &Place) -> Option<Rc<Body>> {
        let sources = self.sources.as_ref()?;
        let title = Name::from(format_smolstr!("{kind} {name}").trim());
        Some(sources.body(title, origin, matches!(kind, "rule" | "pattern")))
    }
}

impl Machine {
    pub(crate) fn attach(&mut self, debugger: Box<dyn Debugger>, extent: Extent) {
        let sources = Rc::new(Sources::default());
        let session = Session::new(debugger, extent, sources.clone());
        self.debug = State { sources: Some(sources), session: Some(session.into()) };
        self.forget_code();
    }

    pub(crate) fn detach(&mut self) -> Option<Box<dyn Debugger>> {
        let mut session = std::mem::take(&mut self.debug).session?;
        session.history.close(self);
        self.forget_code();
        Some(session.into_debugger())
    }

    fn forget_code(&mut self) {
        self.routines = Default::default();
        self.rules.forget_code();
        self.sequences.forget_code();
    }

    /// Lets the debugger follow the run to another graph.
    pub(crate) fn pass_debugger_to(&mut self, next: &mut Machine) {
        next.debug = std::mem::take(&mut self.debug);
        if let Some(session) = &mut next.debug.session {
            session.history.close(self);
        }
    }

    /// Due before a command, as [`Self::leave_site`] is after it, also if this fails.
    pub(crate) fn enter_command(
        &mut self,
        place: &Place,
        is_debug_command: bool,
        surroundings: Surroundings,
    ) -> Result<(), Fault> {
        let file = place.path().file_name().unwrap_or_default().to_string_lossy();
        let Some(body) = self.debug.body("script", &file, place) else { return Ok(()) };
        let site = body.site(SiteKind::Command, place.clone());
        self.with_session(|session, m| {
            session.enter_command(m, site, is_debug_command, surroundings)
        })
    }

    /// A fault stops the run at the innermost site, while its variables are still there.
    pub(crate) fn leave_site(&mut self, fault: Option<&Fault>) {
        let fault = fault.filter(|fault| fault.kind() == FaultKind::Error);
        let _ = self.with_session(|session, m| {
            session.leave(m, fault);
            Ok(())
        });
    }

    fn with_session(
        &mut self,
        work: impl FnOnce(&mut Session, &mut Machine) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let Some(mut session) = self.debug.session.take() else { return Ok(()) };
        let result = work(&mut session, self);
        self.debug.session = Some(session);
        result
    }
}

/// Code that lets the debugger stop before it, if it has a site.
pub(crate) fn probed<T: 'static>(site: Option<Rc<Site>>, code: Eval<T>) -> Eval<T> {
    let Some(site) = site else { return code };
    Box::new(move |m| {
        let result =
            m.with_session(|session, m| session.enter(m, site.clone())).and_then(|()| code(m));
        m.leave_site(result.as_ref().err());
        result
    })
}

/// Rewrites a match, and lets the debugger stop before and after.
pub(crate) fn rewrite(m: &mut Machine, found: &Rc<Match>) -> Result<(), Fault> {
    let (Some(_), Some(&MatchType::Rule(rule))) = (&m.debug.session, found.match_type()) else {
        return rules::rewrite(m, found);
    };
    // The picture of the changes shows what has been deleted.
    m.store.hold_deleted();
    let result = (m.with_session(|session, m| session.enter_rewrite(m, rule, found)))
        .and_then(|()| rules::rewrite(m, found))
        .and_then(|()| m.with_session(Session::finish_rewrite));
    m.leave_site(result.as_ref().err());
    m.store.release_deleted();
    result
}

/// A call of one of the procedures in the package `Debug`.
pub(crate) fn message(m: &mut Machine, op: EffectOp, args: &[Value]) -> Result<(), Fault> {
    m.with_session(|session, m| session.message(m, op, args))
}
