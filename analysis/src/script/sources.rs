//! Which files a command means by the paths in it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::diagnostics::closest_name;
use crate::files::{FileKind, PathError, resolve_path};
use crate::ir::Name;

/// What a path is given for. That decides which extensions may be left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    File,
    Script,
    /// Rules, or else a model.
    Rules,
    /// A model, or else rules.
    Model,
}

/// Looks for files in the folders that a script's paths may start from.
pub struct Finder<'a> {
    pub folders: &'a [PathBuf],
    pub exists: &'a dyn Fn(&Path) -> bool,
    pub list: &'a dyn Fn(&Path) -> Vec<OsString>,
}

/// Why no file was found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Missing {
    pub message: String,
    pub(crate) is_ambiguous: bool,
    /// A path that is written nearly the same, and exists.
    pub similar: Option<String>,
}

impl Finder<'_> {
    /// The file, and the number of the folder in which it was found.
    pub fn find(&self, written: &str, wanted: Wanted) -> Result<(PathBuf, usize), Missing> {
        let spellings = spellings(written, wanted);
        for (number, folder) in self.folders.iter().enumerate() {
            for spelling in &spellings {
                match resolve_path(folder, spelling, self.exists, self.list) {
                    Ok(path) => return Ok((path, number)),
                    Err(PathError::Missing) => {}
                    Err(PathError::Ambiguous(paths)) => return Err(ambiguous(written, &paths)),
                }
            }
        }
        let similar = self.similar(&spellings[0]);
        let message = format!("cannot find `{}`", spellings.join("` or `"));
        Err(Missing { message, is_ambiguous: false, similar })
    }

    fn similar(&self, written: &str) -> Option<String> {
        let (before, name) = written.split_at(written.rfind(['/', '\\']).map_or(0, |at| at + 1));
        let entries = self.folders.iter().flat_map(|folder| {
            let folder = Path::new(".").join(folder).join(before.replace('\\', "/"));
            (self.list)(&folder).into_iter().filter_map(|entry| entry.into_string().ok())
        });
        closest_name(name, entries).map(|name| format!("{before}{name}"))
    }
}

fn ambiguous(written: &str, paths: &[PathBuf]) -> Missing {
    let paths: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    let message = format!("`{written}` could be `{}`", paths.join("` or `"));
    Missing { message, is_ambiguous: true, similar: None }
}

fn spellings(written: &str, wanted: Wanted) -> Vec<String> {
    let kind = FileKind::of(Path::new(written));
    let with = |stem: &str, ends: &[&str]| ends.iter().map(|end| format!("{stem}{end}")).collect();
    match wanted {
        Wanted::Script if Path::new(written).extension().is_none() => with(written, &[".grs", ""]),
        Wanted::File | Wanted::Script => with(written, &[""]),
        _ if let Some(model) = written.strip_suffix("__ecore.gm") => {
            with(model, &[".ecore", "__ecore.gm"])
        }
        _ if kind.is_some() => with(written, &[""]),
        _ if let Some(stem) = compiled_from(written, "Actions") => with(&stem, &[".grg"]),
        _ if let Some(stem) = compiled_from(written, "Model") => with(&stem, &[".gm", ".grg"]),
        _ if let Some(model) = written.strip_suffix("__ecore") => {
            with(model, &[".ecore", "__ecore.gm"])
        }
        Wanted::Rules => with(written, &[".grg", ".gm"]),
        Wanted::Model => with(written, &[".gm", ".grg"]),
    }
}

/// `dir/Name` for GrGen.NET's `dir/lgsp-Name<part>.dll` or `dir/Name<part>.cs`.
fn compiled_from(written: &str, part: &str) -> Option<String> {
    let stem = written.strip_suffix(".dll").or_else(|| written.strip_suffix(".cs"))?;
    let (folder, name) = stem.split_at(stem.rfind(['/', '\\']).map_or(0, |at| at + 1));
    let name = name.strip_suffix(part)?;
    Some(format!("{folder}{}", name.strip_prefix("lgsp-").unwrap_or(name)))
}

/// The folder of a script, then its parents up to `root` if it lies there.
pub fn folders_up_to(script: &Path, root: Option<&Path>) -> Vec<PathBuf> {
    let folders = script.ancestors().skip(1).enumerate();
    let is_searched = |&(height, folder): &(usize, &Path)| {
        height == 0 || root.is_some_and(|root| folder.starts_with(root))
    };
    folders.take_while(is_searched).map(|(_, folder)| folder.to_owned()).collect()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GraphFormat {
    Grs,
    Gxl,
    Xmi,
    /// A rule that creates the graph. It is only written.
    Grg,
}

impl GraphFormat {
    /// Told by the extension, which `.gz` may follow.
    pub fn of(file: &str) -> Option<Self> {
        let file = file.to_ascii_lowercase();
        match file.strip_suffix(".gz").unwrap_or(&file).rsplit_once('.')?.1 {
            "grs" | "grsi" => Some(Self::Grs),
            "gxl" => Some(Self::Gxl),
            "xmi" => Some(Self::Xmi),
            "grg" => Some(Self::Grg),
            _ => None,
        }
    }
}

/// The arguments of `import`, by their positions.
#[derive(Debug)]
pub struct Import {
    pub format: GraphFormat,
    /// The rules and models. With none, the graph file names or holds its model.
    pub program: Vec<usize>,
    pub graphs: Vec<usize>,
}

impl Import {
    pub fn of(files: &[Name]) -> Result<Self, String> {
        let kind = |&at: &usize| FileKind::of(Path::new(&files[at]));
        let (program, graphs): (Vec<_>, Vec<_>) = (0..files.len()).partition(|at| {
            matches!(kind(at), Some(FileKind::Model | FileKind::Rules | FileKind::Ecore))
        });
        let has_ecore = program.iter().any(|at| kind(at) == Some(FileKind::Ecore));
        let first = graphs.first().and_then(|&at| GraphFormat::of(&files[at]));
        let format = match first {
            Some(format @ (GraphFormat::Grs | GraphFormat::Gxl)) if graphs.len() == 1 => format,
            Some(GraphFormat::Grs | GraphFormat::Gxl) => {
                return Err(
                    "`import` takes one `.grs` or `.gxl` file, then a `.grg` or `.gm` file".into(),
                );
            }
            _ if has_ecore => GraphFormat::Xmi,
            _ => return Err("`import` needs a `.grs`, `.gxl` or `.ecore` file".into()),
        };
        Ok(Self { format, program, graphs })
    }
}
