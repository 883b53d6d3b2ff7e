//! A scratch folder in which the real binary runs.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub(crate) const GRAPHLET: &str = env!("CARGO_BIN_EXE_graphlet");

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) errors: String,
}

/// A file or folder of the checkout.
pub(crate) fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// Copies the sources of `examples/hello-world` to `target`.
    pub(crate) fn add_example(&self, target: impl AsRef<Path>) {
        for entry in fs::read_dir(in_checkout("examples/hello-world")).unwrap().flatten() {
            if !entry.file_name().to_string_lossy().contains(".out.") {
                self.write(
                    target.as_ref().join(entry.file_name()),
                    fs::read(entry.path()).unwrap(),
                );
            }
        }
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub(crate) fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// The names of the folder's entries, sorted.
    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path()).unwrap().flatten();
        let mut names: Vec<_> = entries.map(|it| it.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        // `NO_COLOR` wins.
        command.current_dir(self.path()).env("NO_COLOR", "1").env("CLICOLOR_FORCE", "1");
        command
    }

    /// Starts `graphlet` after some commands of the system's shell, such as `ulimit`.
    pub(crate) fn restricted(&self, restrictions: &str, arguments: &[&str]) -> Command {
        let mut command = self.command("sh");
        command.args(["-c", &format!("{restrictions}; exec \"$0\" \"$@\""), GRAPHLET]);
        command.args(arguments);
        command
    }

    pub(crate) fn graphlet(&self, arguments: &[&str]) -> Run {
        self.piped(arguments, "")
    }

    pub(crate) fn piped(&self, arguments: &[&str], input: &str) -> Run {
        Run::of(self.command(GRAPHLET).args(arguments), input)
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command, input: &str) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        let status = output.status.code().unwrap_or_else(|| panic!("it crashed: {errors}"));
        Self { status, out, errors }
    }

    /// Standard output, of a run that has to succeed.
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.errors);
        self.out
    }

    /// Expects an error in the user's files, whose report has all the `words`.
    #[track_caller]
    pub(crate) fn fails_with(self, words: &[&str]) {
        let report = self.out + &self.errors;
        assert!(self.status == 1 && words.iter().all(|it| report.contains(it)), "{report:.2000}");
    }
}

/// The text with one time in the place of each that a sequence took.
pub(crate) fn without_times(text: &str) -> String {
    let lines = text.lines().map(|line| {
        match line.split_once(" done after ").zip(line.split_once(" ms with ")) {
            Some(((before, _), (_, after))) => format!("{before} done after 0.1 ms with {after}\n"),
            None => format!("{}\n", line.trim_end()),
        }
    });
    lines.collect()
}
