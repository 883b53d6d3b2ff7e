//! Ecore metamodels: reading `.ecore` files, and their mapping to a graph model.

mod builtin;
mod data;
mod declarations;
mod document;
mod files;
mod inheritance;
mod link;
mod mentions;
mod metamodel;
mod names;
mod print;
#[cfg(test)]
mod tests;
mod uri;

use std::path::Path;
use std::sync::Arc;

pub use self::builtin::ECORE_URI;
pub use self::data::{DataType, Literal, Scalar};
pub(crate) use self::declarations::{AttributeDeclaration, Declaration, DeclarationKind};
pub(crate) use self::mentions::mentions;
pub use self::metamodel::*;
pub use self::names::{GeneratedName, Spelling};
pub use self::uri::{Link, Segment, links, percent_decode, scheme, segments};
use crate::db::{Db, File};
use crate::{Cancelled, Snapshot};

impl Snapshot {
    /// The metamodel of some `.ecore` files. One that cannot be read counts as empty.
    pub fn metamodel(&self, paths: &[impl AsRef<Path>]) -> Result<Arc<Metamodel>, Cancelled> {
        self.with_db(|db| {
            metamodel(db, &paths.iter().map(|path| db.file(path.as_ref())).collect::<Vec<_>>())
        })
    }
}

/// Links the given `.ecore` files and those they refer to.
pub(crate) fn metamodel(db: &dyn Db, roots: &[File]) -> Arc<Metamodel> {
    linked(db, Roots::new(db, roots.to_vec())).clone()
}

#[salsa::interned]
struct Roots<'db> {
    #[returns(ref)]
    files: Vec<File>,
}

#[salsa::tracked(returns(ref))]
fn linked<'db>(db: &'db dyn Db, roots: Roots<'db>) -> Arc<Metamodel> {
    Arc::new(link::link(files::Files::load(db, roots.files(db))))
}
