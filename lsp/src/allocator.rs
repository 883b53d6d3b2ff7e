//! Settings of the C library's allocator.

/// Makes large blocks go back to the system when they are freed. Left alone, glibc soon takes them
/// from its heap, where each table that has grown leaves its earlier copies behind.
pub(crate) fn configure() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: No other thread runs yet, and both settings are valid at any time.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
    }
}
