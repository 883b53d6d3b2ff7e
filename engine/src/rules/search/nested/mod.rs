//! Matches a pattern with its iterateds, alternatives and subpatterns.
//!
//! A matched pattern puts its nested parts at the front of a list of open tasks. Each task in turn
//! gets an instance on a stack, and a failure resumes the instance on top. Both are plain vectors,
//! so a recursive pattern can go as deep as the graph.

mod completion;
mod entry;

use std::rc::Rc;

use self::entry::Entry;
use super::locks::Height;
use super::machine::{Outcome, Purpose, Search};
use super::run::Progress;
use super::spill::Spill;
use crate::fault::{Fault, fail};
use crate::machine::{Machine, Slot};
use crate::rules::packed::Packed;
use crate::rules::part::{Child, Part};
use crate::rules::plan::Plan;

/// A derivation that has matched nothing in this many patterns on end is taken to be endless.
const MAX_IDLE_DEPTH: u32 = 200_000;

/// The memory of a deeper search is not kept.
const MAX_SPARE_INSTANCES: usize = 1024;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    Matches(usize),
    /// One match, of a pattern that shares its frame.
    Guard {
        keeps_match: bool,
        locks_path: bool,
    },
    /// Whether there is a match if the outermost pattern has only its first `children`.
    Trial {
        children: usize,
    },
}

/// A nested part that is still to be matched.
#[derive(Clone, Copy)]
struct Task {
    /// The instance that it is nested in, and its position among that pattern's children.
    parent: u32,
    child: u32,
    /// For an iterated, how many instances it has so far, and the last of them.
    count: u32,
    previous: Option<u32>,
    next: Option<u32>,
}

struct Instance {
    /// None for the outermost pattern.
    task: Option<Task>,
    part: Rc<Part>,
    plan: Rc<Plan>,
    state: State,
    base: usize,
    registers: usize,
    spill: Spill,
    /// What to go back to before it is resumed.
    tasks: usize,
    locks: Height,
    /// The matches that were complete before it began.
    found_before: usize,
    /// Its position among the holders of locks.
    holder: usize,
    /// How many patterns are around it.
    depth: u32,
    /// How many instances below it have taken an element.
    progress: u32,
    /// The instances that led to it since the last progress.
    idle_depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Searching(Entry),
    /// It stands for the end of its iterated, and has matched nothing.
    Ended,
}

/// The memory of a finished search, for the next one.
#[derive(Default)]
pub(in crate::rules) struct Spare(Vec<Instance>, Vec<Task>, Vec<u32>);

struct Driver {
    goal: Goal,
    instances: Vec<Instance>,
    tasks: Vec<Task>,
    registers: Vec<u32>,
    /// The parent and child of an iterated that a `break` guard has failed.
    broken: Option<(u32, u32)>,
    count: usize,
    found: Packed,
}

/// Searches from the current frame. Gives the number of matches, and those that the goal keeps.
pub(super) fn matches(
    m: &mut Machine,
    part: &Rc<Part>,
    goal: Goal,
    also_locks: &[Slot],
) -> Result<(usize, Packed), Fault> {
    let (base, height) = (m.base, m.stack.len());
    let (locks, enclosing) = (m.rules.locks.height(), m.rules.locks.enclosing);
    let mut locked: Vec<_> = also_locks
        .iter()
        .filter_map(|&slot| m.slot(slot).as_elem())
        .map(|elem| elem.index())
        .collect();
    if let Goal::Guard { locks_path: true, .. } = goal {
        locked.extend(m.rules.locks.path());
    }
    m.rules.locks.open_level();
    let outside = m.rules.locks.take(locked.into_iter());

    let mut driver = Driver::new(m, goal, part.clone(), part.problem.plan(m), base);
    let result = driver.run(m, outside);

    m.rules.locks.release_to(locks);
    m.rules.locks.close_level();
    m.rules.locks.enclosing = enclosing;
    m.unwind_to(height);
    m.base = base;
    let Driver { mut instances, mut tasks, mut registers, count, found, .. } = driver;
    if instances.capacity() <= MAX_SPARE_INSTANCES {
        instances.clear();
        tasks.clear();
        registers.clear();
        m.rules.spare_driver = Spare(instances, tasks, registers);
    }
    result.map(|()| (count, found))
}

impl Driver {
    fn new(m: &mut Machine, goal: Goal, part: Rc<Part>, plan: Rc<Plan>, base: usize) -> Driver {
        let Spare(instances, tasks, registers) = std::mem::take(&mut m.rules.spare_driver);
        let found = Packed::default();
        let mut driver =
            Driver { goal, instances, tasks, registers, broken: None, count: 0, found };
        if let Goal::Matches(usize::MAX) = goal {
            part.problem.plans.account.expect(super::table::seeds(m, &plan));
        }
        driver.push(m, None, part, plan, base);
        driver
    }

    fn run(&mut self, m: &mut Machine, outside: usize) -> Result<(), Fault> {
        let limit = if let Goal::Matches(limit) = self.goal { limit } else { 1 };
        while !self.instances.is_empty() && self.count < limit {
            m.poll()?;
            match self.advance(m, outside)? {
                Some(Some(open)) => match self.tasks[open as usize] {
                    task if let Some((part, max)) = self.final_iterated(task) => {
                        self.complete(m, |driver, m| driver.add_all(m, task, &part, max))?
                    }
                    task => self.begin(m, task, 0)?,
                },
                Some(None) => self.complete(m, |_, _| Ok(()))?,
                None => self.give_up(m)?,
            }
        }
        Ok(())
    }

    /// Takes the top instance to its next match. Gives the tasks that are then open, if it has one.
    fn advance(&mut self, m: &mut Machine, outside: usize) -> Result<Option<Option<u32>>, Fault> {
        let top = self.instances.len() - 1;
        let Instance { task, state, found_before, .. } = self.instances[top];
        let State::Searching(entry) = state else { return Ok(None) };
        let bounds = task.and_then(|task| match self.child(task) {
            Child::Iterated { min, max, .. } => Some((task, *min, *max)),
            _ => None,
        });
        let is_broken = |broken, task: Task| broken == Some((task.parent, task.child));
        // An iterated is greedy: once an instance has led to a match, it tries nothing else.
        if bounds
            .is_some_and(|(task, ..)| self.count > found_before || is_broken(self.broken, task))
        {
            return Ok(None);
        }
        // What a failed instance had after it is gone, so the iterated may be tried afresh.
        if self.broken.is_some_and(|(parent, child)| {
            task.is_none_or(|task| task.parent == parent && task.child < child)
                || top <= parent as usize
        }) {
            self.broken = None;
        }

        m.rules.locks.enclosing =
            Some(task.map_or(outside, |task| self.instances[task.parent as usize].holder));
        let instance = &mut self.instances[top];
        m.rules.locks.release_to(instance.locks);
        self.tasks.truncate(instance.tasks);
        m.base = instance.base;
        let Instance { part, plan, spill, .. } = instance;
        let registers = &mut self.registers[instance.registers..];
        let purpose = match self.goal {
            _ if top > 0 => Purpose::Nested,
            Goal::Matches(usize::MAX) => Purpose::All,
            _ => Purpose::Some,
        };
        let progress = Progress::new(spill, None);
        let mut search = Search { m, problem: &part.problem, plan, purpose, registers, progress };
        let is_empty = bounds.is_some_and(|(_, _, max)| max == 0);
        let outcome = if is_empty { Outcome::Exhausted } else { search.take_instance(entry)? };
        match outcome {
            Outcome::Found => instance.holder = search.lock(),
            Outcome::Exhausted => {}
            Outcome::Replanned => {
                let (plan, part) = (part.problem.renewed(plan), part.clone());
                *self = Driver::new(m, self.goal, part, plan, instance.base);
                return self.advance(m, outside);
            }
        }

        if std::mem::take(&mut m.rules.locks.is_broken) {
            self.broken = self.innermost_iterated(top);
            return Ok(None);
        }
        if outcome == Outcome::Exhausted {
            let ends = bounds.filter(|&(task, min, _)| task.count >= min);
            instance.state = State::Ended;
            return Ok(ends.map(|(task, ..)| task.next));
        }
        instance.state = State::Searching(Entry::AfterMatch);

        let mut open = task.and_then(|task| task.next);
        let again = bounds.filter(|&(task, _, max)| task.count + 1 < max);
        let again = again.map(|(task, ..)| Task {
            count: task.count + 1,
            previous: Some(top as u32),
            ..task
        });
        let children = match self.goal {
            Goal::Trial { children } if top == 0 => children,
            _ => part.children.len(),
        };
        let children = (0..children as u32).rev();
        let children = children.map(|child| Task {
            parent: top as u32,
            child,
            count: 0,
            previous: None,
            next: None,
        });
        for task in again.into_iter().chain(children) {
            self.tasks.push(Task { next: open, ..task });
            open = Some(self.tasks.len() as u32 - 1);
        }
        Ok(Some(open))
    }

    fn child(&self, task: Task) -> &Child {
        &self.instances[task.parent as usize].part.children[task.child as usize]
    }

    fn innermost_iterated(&self, instance: usize) -> Option<(u32, u32)> {
        let parent_task = |task: &Task| self.instances[task.parent as usize].task;
        let mut tasks = std::iter::successors(self.instances[instance].task, parent_task);
        tasks
            .find(|&task| matches!(self.child(task), Child::Iterated { .. }))
            .map(|task| (task.parent, task.child))
    }

    /// Starts an instance for the task, in a new frame.
    fn begin(&mut self, m: &mut Machine, task: Task, case: usize) -> Result<(), Fault> {
        let part = self.child(task).case(m, case);
        let start = self.open_frame(m, task, &part)?;
        let plan = part.problem.plan(m);
        self.push(m, Some(task), part, plan, start);
        let idle_depth = self.instances[self.instances.len() - 1].idle_depth;
        if idle_depth > MAX_IDLE_DEPTH {
            let name = &self.instances[task.parent as usize].part.shape.name;
            fail!(
                "patterns repeat more than {MAX_IDLE_DEPTH} times in `{name}` without matching a new element: is the recursion endless?"
            );
        }
        Ok(())
    }

    /// Gives the frame's base.
    #[inline(always)]
    fn open_frame(&self, m: &mut Machine, task: Task, part: &Part) -> Result<usize, Fault> {
        let (outer, start) = (self.instances[task.parent as usize].base, m.stack.len());
        if let Child::Usage(usage) = self.child(task) {
            m.base = outer;
            for arg in &usage.args {
                arg.push(m)?;
            }
        }
        let _ = m.push_frame_from(start, part.frame_size);
        for capture in &part.captures {
            m.copy_value(outer + capture.outer.0 as usize, start + capture.inner.0 as usize);
        }
        Ok(start)
    }

    /// Adds the registers of a new instance.
    #[inline(always)]
    fn open_registers(&mut self, task: Option<Task>, plan: &Rc<Plan>) -> Entry {
        let previous = task.and_then(|task| task.previous).map(|it| &self.instances[it as usize]);
        match previous.filter(|previous| Rc::ptr_eq(&previous.plan, plan)) {
            Some(&Instance { registers: first, .. }) => {
                self.registers.extend_from_within(first..first + plan.registers);
                Entry::AtCursor
            }
            None => {
                self.registers.resize(self.registers.len() + plan.registers, 0);
                Entry::Start
            }
        }
    }

    fn push(
        &mut self,
        m: &Machine,
        task: Option<Task>,
        part: Rc<Part>,
        plan: Rc<Plan>,
        base: usize,
    ) {
        let registers = self.registers.len();
        let entry = self.open_registers(task, &plan);
        let takes =
            |last: &Instance| u32::from(last.part.problem.consumes && last.state != State::Ended);
        let progress = self.instances.last().map_or(0, |last| last.progress + takes(last));
        let cause = task.map(|task| &self.instances[task.previous.unwrap_or(task.parent) as usize]);
        self.instances.push(Instance {
            task,
            depth: task.map_or(0, |task| self.instances[task.parent as usize].depth + 1),
            progress,
            idle_depth: cause
                .filter(|cause| cause.progress == progress)
                .map_or(0, |cause| cause.idle_depth + 1),
            part,
            plan,
            state: State::Searching(entry),
            base,
            registers,
            spill: None,
            tasks: self.tasks.len(),
            locks: m.rules.locks.height(),
            found_before: self.count,
            holder: 0,
        });
    }

    /// Drops the top instance, and goes on with the next case if it was one.
    fn give_up(&mut self, m: &mut Machine) -> Result<(), Fault> {
        let Some(instance) = self.instances.pop() else { return Ok(()) };
        let Some(task) = instance.task else { return Ok(()) };
        m.rules.locks.release_to(instance.locks);
        m.unwind_to(instance.base);
        self.tasks.truncate(instance.tasks);
        self.registers.truncate(instance.registers);
        let next = instance.part.shape.case + 1;
        match self.child(task) {
            Child::Alternative(cases) if next < cases.len() => self.begin(m, task, next),
            _ => Ok(()),
        }
    }
}
