//! The real file system and its programs.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use graphlet_analysis::{FileSource, MAX_FILE_BYTES};
use graphlet_engine::Replacement;
use tempfile::NamedTempFile;

/// The file methods of a [`Host`](graphlet_engine::Host) that works on the disk.
macro_rules! host_methods {
    () => {
        fn open(&mut self, path: &Path) -> io::Result<Box<dyn io::Read>> {
            Ok(Box::new(std::fs::File::open(path)?))
        }

        fn create(&mut self, path: &Path) -> io::Result<Box<dyn io::Write>> {
            Ok(Box::new(std::fs::File::create(path)?))
        }

        fn replace(&mut self, path: &Path) -> io::Result<Box<dyn graphlet_engine::Replacement>> {
            $crate::disk::replace(path)
        }

        fn sources(&self) -> std::sync::Arc<dyn graphlet_analysis::FileSource> {
            std::sync::Arc::new($crate::disk::DiskFiles)
        }

        fn exists(&self, path: &Path) -> bool {
            $crate::disk::or_here(path).exists()
        }

        fn list(&self, folder: &Path) -> Vec<std::ffi::OsString> {
            self.sources().list(folder)
        }

        fn remove(&mut self, path: &Path) -> io::Result<()> {
            std::fs::remove_file(path)
        }
    };
}
pub(crate) use host_methods;

pub(crate) struct DiskFiles;

impl FileSource for DiskFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let entries = fs::read_dir(or_here(folder)).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name()).collect()
    }
}

/// The empty path stands for the working directory, which the system wants written as `.`.
pub(crate) fn or_here(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// Starts a file that takes the place of `path` in one step, so that a full disk or a kill leaves
/// the old one whole.
pub(crate) fn replace(path: &Path) -> io::Result<Box<dyn Replacement>> {
    // A link stays a link: the file that it points to is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Ok(Box::new(Device(File::create(path)?)));
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = or_here(path.parent().unwrap_or(Path::new("")));
    // Opened like any new file, it gets the usual permissions and not those of a private one.
    let file =
        tempfile::Builder::new().prefix(".graphlet").make_in(folder, |it| File::create_new(it))?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    Ok(Box::new(Pending { file, path }))
}

struct Pending {
    file: NamedTempFile,
    path: PathBuf,
}

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Replacement for Pending {
    fn commit(self: Box<Self>) -> io::Result<()> {
        self.file.as_file().sync_all()?;
        self.file.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}

/// A pipe or a device, which cannot be replaced and has no content to keep.
struct Device(File);

impl Write for Device {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Replacement for Device {
    fn commit(self: Box<Self>) -> io::Result<()> {
        Ok(())
    }
}

/// What runs a `!command` in `folder`, through the system's shell.
pub(crate) fn system_command(line: &str, folder: &Path) -> Command {
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    // `cmd` does not understand the escapes by which other programs get their quotes.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(&mut command, format!("/S /C \"{line}\""));
    #[cfg(not(windows))]
    command.args(["-c", line]);
    command.current_dir(or_here(folder));
    command
}
