//! An input among the files that it may refer to.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use graphlet_analysis::{Analysis, FileDiagnostic, decode};
use graphlet_engine::{Error, Host, MemoryHost, Shell};
use graphlet_syntax::{FormatError, Language, TextSize, format, parse};

/// A script may loop for ever, and is then cancelled.
const RUN_TIME: Duration = Duration::from_millis(100);
const RUN_BYTES: u64 = 1 << 30;

/// In an input, a line with this and a name starts another file.
const FILE_MARK: &[u8] = b"\n//- ";

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../project/", $name)))),*] };
}

pub(crate) struct Project {
    host: MemoryHost,
    pub(crate) input: &'static Path,
    /// The names of the input's other files.
    pub(crate) added: Vec<String>,
}

impl Project {
    pub(crate) fn new(name: &'static str, mut input: &[u8]) -> Self {
        let host = MemoryHost::default().with_memory_limit(RUN_BYTES);
        for (name, text) in files![
            "model.gm",
            "plain.gm",
            "rules.grg",
            "graph.grs",
            "graph.gxl",
            "shop.ecore",
            "shop.xmi"
        ] {
            host.set_file(name, text);
        }
        let mut added = Vec::new();
        while let Some(mark) = input.windows(FILE_MARK.len()).rposition(|it| it == FILE_MARK) {
            let mut file = input[mark + FILE_MARK.len()..].splitn(2, |&byte| byte == b'\n');
            let name = String::from_utf8_lossy(file.next().unwrap_or_default()).into_owned();
            host.set_file(&name, file.next().unwrap_or_default());
            added.push(name);
            input = &input[..mark];
        }
        host.set_file(name, input);
        Self { host, input: Path::new(name), added }
    }

    pub(crate) fn analysis(&self) -> Analysis {
        Analysis::new(self.host.sources())
    }

    /// Does what an editor does to an open file, and tells whether it is free of errors.
    pub(crate) fn check(&self) -> bool {
        let bytes = self.host.file(self.input).unwrap_or_default();
        let text = decode(&bytes).0;
        let extension = self.input.extension().and_then(|it| it.to_str());
        if let Some(language) = extension.and_then(Language::from_extension) {
            assert_eq!(parse(&text, language).syntax().to_string(), text, "the tree lost text");
            assert_ne!(format(&text, language, "\t").err(), Some(FormatError::ChangedMeaning));
        }
        let analysis = self.analysis();
        let diagnostics = analysis.check(self.input).expect("nothing cancels");
        for FileDiagnostic { path, range, message, .. } in &diagnostics {
            let text = analysis.text(path).expect("nothing cancels").unwrap_or_default();
            let place = text.get(usize::from(range.start())..range.end().into());
            assert!(place.is_some(), "`{message}` has no place in {}", path.display());
        }
        let middle = TextSize::of(&text[..text.floor_char_boundary(text.len() / 2)]);
        let _ = analysis.symbols(self.input);
        let _ = analysis.tokens(self.input);
        let _ = analysis.hover(self.input, middle);
        let _ = analysis.completions(self.input, middle);
        !diagnostics.iter().any(FileDiagnostic::is_error)
    }

    /// Tells whether all commands succeed.
    pub(crate) fn run(&self, commands: &[&str]) -> bool {
        self.try_run(commands).map_err(|error| error.to_string()).is_ok()
    }

    /// A graph that was imported and exported must be imported again. Tells whether it came to that.
    pub(crate) fn round_trip(&self, import: &str, file: &str, import_again: &str) -> bool {
        let is_exported = self.run(&[import, "validate", &format!("export {file}")]);
        if is_exported && let Err(error) = self.try_run(&[import_again]) {
            assert!(error.is_cancellation(), "an export cannot be read: {error}");
        }
        is_exported
    }

    fn try_run(&self, commands: &[&str]) -> Result<(), Error> {
        let cancellation = self.host.cancellation();
        cancellation.reset();
        let (running, end) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                if end.recv_timeout(RUN_TIME) == Err(RecvTimeoutError::Timeout) {
                    cancellation.cancel();
                }
            });
            let _running = running;
            let mut shell = Shell::new(self.host.clone());
            commands.iter().try_for_each(|command| shell.run_commands(command).map(drop))
        })
    }
}
