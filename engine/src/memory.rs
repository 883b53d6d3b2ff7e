//! Ends a run that eats memory, before the system ends the whole process.

use std::time::{Duration, Instant};

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System, get_current_pid};

use crate::fault::{Fault, fail};

/// Memory is measured no more often than this, but before every large allocation.
const INTERVAL: Duration = Duration::from_millis(25);

/// Smaller allocations are added up until they reach this size.
const LARGE_BYTES: usize = 16 << 20;

pub(crate) struct MemoryWatch {
    /// Found out at the first measurement, unless the host has set it.
    limit: Option<u64>,
    measured: Instant,
    announced_bytes: usize,
}

impl MemoryWatch {
    pub(crate) fn new(limit: Option<u64>) -> MemoryWatch {
        MemoryWatch { limit, measured: Instant::now(), announced_bytes: 0 }
    }

    #[inline]
    pub(crate) fn announce(&mut self, bytes: usize) -> Result<(), Fault> {
        self.announced_bytes = self.announced_bytes.saturating_add(bytes);
        if self.announced_bytes < LARGE_BYTES { Ok(()) } else { self.measure(bytes as u64) }
    }

    pub(crate) fn check(&mut self) -> Result<(), Fault> {
        if self.measured.elapsed() < INTERVAL { Ok(()) } else { self.measure(0) }
    }

    #[cold]
    fn measure(&mut self, coming: u64) -> Result<(), Fault> {
        (self.measured, self.announced_bytes) = (Instant::now(), 0);
        let limit = *self.limit.get_or_insert_with(default_limit);
        let mut needed = resident_bytes().saturating_add(coming);
        if needed > limit {
            return_free_memory();
            needed = resident_bytes().saturating_add(coming);
        }
        if needed > limit {
            fail!("the run needs more than {} MiB of memory, which is its limit", limit >> 20);
        }
        // A cap on the address space shows only when asked: there must be room for a table to double.
        let room =
            usize::try_from(needed + coming).unwrap_or(usize::MAX).saturating_add(4 * LARGE_BYTES);
        let mut probe = Vec::<u8>::new();
        if std::hint::black_box(&mut probe).try_reserve_exact(room).is_err() {
            fail!("the run is out of memory at {} MiB", needed >> 20);
        }
        Ok(())
    }
}

/// Half of what the machine or its container has, since a table takes twice its size as it grows.
fn default_limit() -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    let known = container.into_iter().chain([system.total_memory()]).filter(|&bytes| bytes > 0);
    known.min().map_or(u64::MAX, |bytes| bytes / 2)
}

/// The C library keeps what an earlier run has freed, which would count against this one.
fn return_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: It has no precondition, and touches no memory that is in use.
    unsafe {
        libc::malloc_trim(0);
    }
}

fn resident_bytes() -> u64 {
    let (Ok(id), Ok(mut system)) = (get_current_pid(), System::new()) else { return 0 };
    let wanted = ProcessRefreshKind::nothing().with_memory().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, wanted);
    system.process(id).map_or(0, |process| process.memory())
}
