//! Faults and warnings of an import. Lines are counted only when there is something to report.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use crate::fault::Fault;
use crate::formats::Decoded;
use crate::formats::fault_in;
use crate::machine::Machine;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    /// Among the imported files.
    pub(super) file: usize,
    /// A byte of the decoded text.
    pub(super) offset: u64,
}

pub(super) struct Problem {
    pub(super) position: Position,
    pub(super) message: String,
}

/// Why an import ends early.
pub(super) enum Stop {
    Problem(Problem),
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl Stop {
    pub(super) fn into_fault(self, m: &mut Machine, paths: &[PathBuf]) -> Fault {
        match self {
            Self::Fault(fault) => fault,
            Self::Problem(Problem { position, message }) => {
                let path = &paths[position.file];
                fault_in(path, Lines::of(m, path).line_at(position.offset), message)
            }
        }
    }
}

pub(super) fn report(m: &mut Machine, paths: &[PathBuf], mut warnings: Vec<Problem>) {
    warnings.sort_by_key(|warning| warning.position);
    for in_file in warnings.chunk_by(|a, b| a.position.file == b.position.file) {
        let path = &paths[in_file[0].position.file];
        let mut lines = Lines::of(m, path);
        for Problem { position, message } in in_file {
            let line = lines.line_at(position.offset);
            m.host.report(&format!("Warning: {}:{line}: {message}", path.display()));
        }
    }
}

/// Reads a file again, to turn rising offsets into lines.
struct Lines {
    text: Option<Decoded>,
    offset: u64,
}

impl Lines {
    fn of(m: &mut Machine, path: &Path) -> Self {
        Self { text: m.open(path).ok().map(Decoded::new), offset: 0 }
    }

    fn line_at(&mut self, offset: u64) -> u32 {
        let Some(text) = &mut self.text else { return 1 };
        while self.offset < offset
            && let Ok(bytes @ [_, ..]) = text.fill_buf()
        {
            let length = (bytes.len() as u64).min(offset - self.offset);
            text.consume(length as usize);
            text.start_piece();
            self.offset += length;
        }
        text.line()
    }
}
