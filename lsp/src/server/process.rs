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
        let Some(system) = &mut self.system else { return false };
        let details = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[self.id]), true, details);
        system.process(self.id).is_some_and(|process| process.status() != ProcessStatus::Zombie)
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
}
