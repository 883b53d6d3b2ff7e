//! How the store's large tables grow.

/// From this size on, a table asks for huge pages, of which the last is half wasted.
const LARGE_BYTES: usize = 6 << 20;

/// What a table reserves when it becomes large. Untouched pages cost nothing, and a table that
/// moves loses its huge pages.
const FIRST_RESERVE_BYTES: usize = 64 << 20;

/// Makes room for `additional` entries in a table that is full.
#[cold]
pub(super) fn grow<T>(table: &mut Vec<T>, additional: usize) {
    if size_of_val(&table[..]) < LARGE_BYTES {
        return table.reserve(additional);
    }
    let wanted = (FIRST_RESERVE_BYTES / size_of::<T>()).max(table.len()).max(additional);
    if table.try_reserve_exact(wanted).is_err() {
        table.reserve_exact(additional.max(table.len() / 4));
    }
    #[cfg(target_os = "linux")]
    ask_for_huge_pages(table);
}

/// A search jumps about in a table, and with small pages most jumps also miss the TLB.
#[cfg(target_os = "linux")]
fn ask_for_huge_pages<T>(table: &mut Vec<T>) {
    // Whole pages, since the allocator can only move a mapping that has not been split.
    let start = table.as_mut_ptr().cast::<libc::c_void>();
    // SAFETY: The range is the pages that hold the table, and this advice changes no byte of them.
    unsafe {
        let lead = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let bytes = lead + table.capacity() * size_of::<T>();
        libc::madvise(start.wrapping_byte_sub(lead), bytes, libc::MADV_HUGEPAGE);
    }
}
