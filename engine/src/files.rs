//! Finds, reads and replaces the files that a script names.

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::Compression;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;
use graphlet_analysis::script::{Finder, Missing, Wanted};
use graphlet_analysis::{decode, normalize, relative_path, resolve_path};

use crate::fault::{Fault, fail};
use crate::host::Cancellation;
use crate::machine::Machine;
use crate::output::write_fault;

const BUFFER_BYTES: usize = 64 << 10;
/// Enough to have the memory measured. More would count against a file that is on disk.
const MAX_ANNOUNCED_BYTES: usize = 16 << 20;
const GZIP_MARK: [u8; 2] = [0x1F, 0x8B];

pub(crate) fn read_fault(path: &Path, error: &io::Error) -> Fault {
    Fault::new(format!("cannot read {}: {error}", path.display()))
}

pub(crate) fn is_gzipped(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// The way from `folder` to `file`.
pub(crate) fn relative_to(folder: &Path, file: &Path) -> PathBuf {
    let absolute =
        |path| normalize(&std::path::absolute(Path::new(".").join(path)).unwrap_or_default());
    relative_path(&absolute(folder), &absolute(file))
}

impl From<Missing> for Fault {
    fn from(Missing { message, similar, .. }: Missing) -> Self {
        let hint = similar.map(|similar| format!("; did you mean `{similar}`?"));
        Fault::new(message + &hint.unwrap_or_default())
    }
}

impl Machine {
    pub(crate) fn find_file(&self, written: &str) -> Option<PathBuf> {
        self.find(written, Wanted::File).ok()
    }

    pub(crate) fn find(&self, written: &str, wanted: Wanted) -> Result<PathBuf, Missing> {
        self.find_in(&self.folders, written, wanted).map(|(path, _)| path)
    }

    pub(crate) fn find_in(
        &self,
        folders: &[PathBuf],
        written: &str,
        wanted: Wanted,
    ) -> Result<(PathBuf, usize), Missing> {
        let exists = |path: &Path| self.host.exists(path);
        Finder { folders, exists: &exists, list: &|path| self.host.list(path) }
            .find(written, wanted)
    }

    /// Where a new file goes. Its folders may be named in the wrong letter case.
    pub(crate) fn output_path(&self, written: &str) -> PathBuf {
        let base = self.folders.first().map_or(Path::new(""), PathBuf::as_path);
        let exists = |path: &Path| self.host.exists(path);
        let existing = written.rsplit_once(['/', '\\']).and_then(|(folder, name)| {
            let found = resolve_path(base, folder, exists, |path| self.host.list(path));
            Some(found.ok().filter(|_| !folder.is_empty())?.join(name))
        });
        existing.unwrap_or_else(|| normalize(&base.join(written.replace('\\', "/"))))
    }

    /// The bytes of a file, unpacked if it is gzipped.
    pub(crate) fn open(&mut self, path: &Path) -> Result<Box<dyn BufRead>, Fault> {
        let unpacked = |file| -> io::Result<Box<dyn BufRead>> {
            let mut file = BufReader::with_capacity(BUFFER_BYTES, file);
            if !file.fill_buf()?.starts_with(&GZIP_MARK) {
                return Ok(Box::new(file));
            }
            Ok(Box::new(BufReader::with_capacity(BUFFER_BYTES, MultiGzDecoder::new(file))))
        };
        self.host.open(path).and_then(unpacked).map_err(|error| read_fault(path, &error))
    }

    /// A whole file as text, unless it has more than `limit` bytes.
    pub(crate) fn read_text(&mut self, path: &Path, limit: usize) -> Result<Arc<str>, Fault> {
        let (mut file, mut bytes) = (self.open(path)?, Vec::new());
        while let part @ [_, ..] = file.fill_buf().map_err(|error| read_fault(path, &error))? {
            let length = part.len();
            if bytes.len() + length > limit {
                fail!("cannot read {}: it is larger than {} MiB", path.display(), limit >> 20);
            }
            self.poll()?;
            self.reserve(length)?;
            bytes.extend_from_slice(part);
            file.consume(length);
        }
        self.reserve(bytes.len())?;
        Ok(decode(&bytes).0.into())
    }

    /// Replaces a file by what `write` writes, gzipped if its name says so. On a fault the old
    /// file stays.
    pub(crate) fn replace_file(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut Machine, &mut dyn Write) -> Result<(), WriteError>,
    ) -> Result<(), Fault> {
        let cancellation = self.host.cancellation();
        let replace = || {
            let mut file = self.host.replace(path)?;
            let buffered = |file: &mut dyn Write| -> Result<(), WriteError> {
                let file = Watched { file, cancellation: &cancellation, written: 0 };
                let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
                write(self, &mut out)?;
                out.flush()?;
                // A host may keep its files in memory.
                Ok(self.reserve(out.get_ref().written.min(MAX_ANNOUNCED_BYTES))?)
            };
            if is_gzipped(path) {
                let mut packer = GzEncoder::new(&mut file, Compression::fast());
                buffered(&mut packer)?;
                packer.finish()?;
            } else {
                buffered(&mut file)?;
            }
            Ok(file.commit()?)
        };
        replace().map_err(|error: WriteError| match cancellation.is_cancelled() {
            true => Fault::cancelled(),
            false => error.for_file(path),
        })
    }
}

/// Fails once the run is cancelled, so that no format has to ask.
struct Watched<'a> {
    file: &'a mut dyn Write,
    cancellation: &'a Cancellation,
    written: usize,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.cancellation.is_cancelled() {
            return Err(io::ErrorKind::Other.into());
        }
        self.file.write(bytes).inspect(|length| self.written += length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Why a file was not written.
pub(crate) enum WriteError {
    Io(io::Error),
    Content(Fault),
}

impl WriteError {
    pub(crate) fn for_file(self, path: &Path) -> Fault {
        match self {
            Self::Io(error) => write_fault(path, &error),
            Self::Content(fault) => fault,
        }
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Fault> for WriteError {
    fn from(fault: Fault) -> Self {
        Self::Content(fault)
    }
}
