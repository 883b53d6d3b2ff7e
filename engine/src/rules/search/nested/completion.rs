//! Keeps a finished match, and matches the iterated that ends one.

use std::rc::Rc;

use super::{Driver, Entry, Goal, Instance, State, Task};
use crate::fault::Fault;
use crate::machine::Machine;
use crate::rules::part::{Child, Part};
use crate::rules::search::machine::{Outcome, Purpose, Search};
use crate::rules::search::run::Progress;

impl Driver {
    /// Keeps the match that the instances make up, with those that `add_last` finds.
    #[inline(always)]
    pub(super) fn complete(
        &mut self,
        m: &mut Machine,
        add_last: impl FnOnce(&mut Driver, &mut Machine) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.count += 1;
        if let Goal::Guard { keeps_match: false, .. } | Goal::Trial { .. } = self.goal {
            return Ok(());
        }
        for instance in self.instances.iter().filter(|it| it.state != State::Ended) {
            let place = [instance.depth, instance.task.map_or(0, |task| task.child)];
            self.found.push(m, &instance.part, instance.base, place);
        }
        add_last(self, m).map(|()| self.found.end_match())
    }

    /// The task's pattern and bound, if it is an iterated after which the match can no longer fail.
    /// No instance of that is ever taken back, so none needs a place on the stack.
    #[inline(always)]
    pub(super) fn final_iterated(&self, task: Task) -> Option<(Rc<Part>, u32)> {
        match self.child(task) {
            Child::Iterated { min, max, part }
                if task.next.is_none()
                    && task.count >= *min
                    && part.is_leaf
                    && part.problem.consumes
                    && matches!(self.goal, Goal::Matches(_)) =>
            {
                Some((part.clone(), *max))
            }
            _ => None,
        }
    }

    /// Adds all further instances of a final iterated to the match, in one frame.
    pub(super) fn add_all(
        &mut self,
        m: &mut Machine,
        task: Task,
        part: &Rc<Part>,
        max: u32,
    ) -> Result<(), Fault> {
        let Instance { holder, depth, .. } = self.instances[task.parent as usize];
        let (base, first) = (self.open_frame(m, task, part)?, self.registers.len());
        let (problem, mut plan) = (&part.problem, part.problem.plan(m));
        let mut entry = self.open_registers(Some(task), &plan);
        for _ in task.count..max {
            m.poll()?;
            m.rules.locks.enclosing = Some(holder);
            let (registers, spill) = (&mut self.registers[first..], &mut None);
            let (purpose, progress) = (Purpose::Nested, Progress::new(spill, None));
            let mut search = Search { m, problem, plan: &plan, purpose, registers, progress };
            if search.take_instance(entry)? != Outcome::Found {
                break;
            }
            search.lock();
            self.found.push(m, part, base, [depth + 1, task.child]);
            entry = Entry::AtCursor;
            let latest = problem.plan(m);
            if !Rc::ptr_eq(&latest, &plan) {
                self.registers.truncate(first);
                (entry, plan) = (self.open_registers(None, &latest), latest);
            }
        }
        self.registers.truncate(first);
        m.unwind_to(base);
        Ok(())
    }
}
