//! What the operating system knows about a process.

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

pub(super) struct Process {
    /// `None` on a platform that tells nothing.
    system: Option<System>,
    id: Pid,
}

impl Process {
    pub(super) fn with_id(id: u32) -> Self {
        Self { system: System::new().ok(), id: Pid::from_u32(id) }
    }

    pub(super) fn is_alive(&mut self) -> bool {
        self.refresh().is_some_and(|process| process.status() != ProcessStatus::Zombie)
    }

    /// Resident bytes.
    pub(super) fn memory(&mut self) -> u64 {
        self.refresh().map_or(0, sysinfo::Process::memory)
    }

    /// The bytes that the machine, or the container, can still give.
    pub(super) fn available_memory(&mut self) -> Option<u64> {
        let system = self.system.as_mut()?;
        system.refresh_memory();
        let container = system.cgroup_limits().map(|it| it.total_memory.saturating_sub(it.rss));
        Some(system.available_memory().min(container.unwrap_or(u64::MAX))).filter(|&it| it > 0)
    }

    pub(super) fn kill_with_descendants(self) {
        let Some(mut system) = self.system else { return };
        let details = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, details);
        let mut doomed = vec![self.id];
        while let Some(id) = doomed.pop() {
            system.process(id).map(sysinfo::Process::kill);
            let all = system.processes().values();
            doomed.extend(all.filter(|it| it.parent() == Some(id)).map(sysinfo::Process::pid));
        }
    }

    fn refresh(&mut self) -> Option<&sysinfo::Process> {
        let system = self.system.as_mut()?;
        let details = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[self.id]), true, details);
        system.process(self.id)
    }
}
