//! Ends a run that eats memory, before the system ends the whole process.

use std::time::{Duration, Instant};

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
        let limit = self.limit.unwrap_or(u64::MAX);
        let needed = coming;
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
