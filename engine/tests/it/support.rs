//! Fixtures: one string that holds a script and the files that it loads.

use expect_test::Expect;
use graphlet_engine::{Error, Flow, MemoryHost, Shell};

/// A host with the fixture's files. `//- name` starts a file; the text before is `main.grs`.
pub(crate) fn host(fixture: &str) -> MemoryHost {
    let host = MemoryHost::default();
    let mut files = vec![("main.grs", String::new())];
    for line in fixture.trim_start().lines() {
        match (line.trim().strip_prefix("//- "), files.last_mut()) {
            (None, Some((_, text))) => text.extend([line.trim_start(), "\n"]),
            (name, _) => files.push((name.unwrap_or_default(), String::new())),
        }
    }
    files.into_iter().for_each(|(name, text)| host.set_file(name, text));
    host
}

pub(crate) fn run(host: &MemoryHost) -> Result<Flow, Error> {
    Shell::new(host.clone()).run_script("main.grs")
}

/// What the script prints, without times, and then its error if it ends with one.
pub(crate) fn transcript(fixture: &str) -> String {
    let host = host(fixture);
    let result = run(&host);
    let mut text = String::new();
    for line in host.printed().lines() {
        match line.split_once(" done after ").zip(line.split_once(" ms with ")) {
            Some(((before, _), (_, after))) => text.extend([before, " done with ", after, "\n"]),
            None => text.extend([line, "\n"]),
        }
    }
    text + &result.err().map_or(String::new(), |error| format!("error: {error}\n"))
}

/// The transcript without the lines that close a sequence: emitted text, and the error.
pub(crate) fn emitted(fixture: &str) -> String {
    let is_count =
        |line: &str| line.ends_with(" matches found") || line.ends_with(" rewrites performed");
    let transcript = transcript(fixture);
    let lines = transcript.lines().filter(|line| !is_count(line)).filter_map(|line| {
        match line.split_once("Executing Graph Rewrite Sequence") {
            Some((before, _)) => Some(before).filter(|before| !before.is_empty()),
            None => Some(line),
        }
    });
    lines.flat_map(|line| [line, "\n"]).collect()
}

#[track_caller]
pub(crate) fn check_emitted(fixture: &str, expected: Expect) {
    expected.assert_eq(&emitted(fixture));
}
