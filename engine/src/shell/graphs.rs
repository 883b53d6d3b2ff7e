//! The graphs of a session.

use graphlet_analysis::script::Context;

pub(super) struct Graph {
    pub(super) context: Context,
}
