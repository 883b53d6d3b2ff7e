//! `show graph` on the command line: a page in a temporary folder.

use std::io::{self, Write};
use std::path::PathBuf;

use graphlet_engine::view::Scene;

/// The file stays, since a browser reads it after the run has ended.
pub(super) fn write_page(scene: Scene) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("graphlet-").suffix(".html").tempfile()?;
    file.write_all(scene.into_page().as_bytes())?;
    Ok(file.keep()?.1)
}
