//! Trees as deep as a sum of thousands of terms or a long `else if` chain makes them.

/// Runs one level of a recursion, on a new piece of stack if little is left.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, level)
}

/// Implements `Clone`, `PartialEq` and `Drop` for a node whose children are in its `kind`, so that
/// they cannot overflow the stack.
macro_rules! deep_tree {
    ($node:ident { $($field:ident),* }, leaf: $leaf:expr) => {
        impl Clone for $node {
            fn clone(&self) -> Self {
                let kind = super::with_stack(|| self.kind.clone());
                Self { kind, $($field: Clone::clone(&self.$field)),* }
            }
        }

        impl PartialEq for $node {
            fn eq(&self, other: &Self) -> bool {
                $(self.$field == other.$field &&)* super::with_stack(|| self.kind == other.kind)
            }
        }

        impl Drop for $node {
            fn drop(&mut self) {
                super::with_stack(|| self.kind = $leaf);
            }
        }
    };
}
pub(super) use deep_tree;
