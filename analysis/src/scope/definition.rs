//! What a name stands for.

use smol_str::SmolStr;

/// The thing that a name refers to, with no position in it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Definition {
    Package(SmolStr),
}
