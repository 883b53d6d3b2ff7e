//! Runs the examples of the README and the manual, each page in a folder of its own.
//!
//! | Fence | What is done with it |
//! |---|---|
//! | any with `file=NAME` | It is saved under that name. |
//! | `console` | Each `$` line is run, and must print the lines below it. |
//! | `sh` | Each line that starts `graphlet` must succeed. `.ci/run` does the building and installing. |
//! | `grs` | It must run beside the files of `examples/hello-world`. |

use std::fs;
use std::path::PathBuf;

use crate::folder::{Folder, GRAPHLET, Run, in_checkout, without_times};

/// Its examples are wrong on purpose, and the checker's tests run them.
const CODES_PAGE: &str = "diagnostics.md";

/// The info string and the text of each fenced block.
fn fences(page: &str) -> impl Iterator<Item = (&str, String)> {
    let blocks = page.split("\n```").skip(1).step_by(2);
    blocks
        .filter_map(|block| block.split_once('\n'))
        .map(|(info, text)| (info, format!("{text}\n")))
}

struct Terminal {
    folder: Folder,
    current: PathBuf,
}

impl Terminal {
    fn new() -> Self {
        let folder = Folder::with(&[]);
        folder.add_example("");
        folder.add_example("examples/hello-world");
        Self { folder, current: PathBuf::new() }
    }

    fn graphlet(&self, arguments: &[&str]) -> Run {
        let mut command = self.folder.command(GRAPHLET);
        Run::of(command.current_dir(self.folder.path().join(&self.current)).args(arguments), "")
    }

    /// What a command line shows.
    fn enter(&mut self, line: &str) -> String {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["cd", folder] => {
                self.current.push(folder);
                self.folder.add_example(&self.current);
                String::new()
            }
            ["graphlet", ref arguments @ ..] => {
                let run = self.graphlet(arguments);
                // Windows prints paths with its own separator.
                without_times(&(run.out + &run.errors).replace('\\', "/"))
            }
            _ => panic!("this test cannot run `{line}`"),
        }
    }

    /// Tells whether the block was an example.
    fn try_block(&mut self, info: &str, text: &str) -> bool {
        match info {
            _ if let Some((_, name)) = info.split_once(" file=") => {
                self.folder.write(self.current.join(name), text);
            }
            "console" => {
                let lines = text.lines().filter_map(|line| line.strip_prefix("$ "));
                let shown: String =
                    lines.map(|line| format!("$ {line}\n{}", self.enter(line))).collect();
                assert!(shown == text, "the page says:\n{text}\nbut a run gives:\n{shown}");
            }
            "sh" => {
                let text = text.replace("cargo run --release --", "graphlet");
                for line in text.lines().filter_map(|line| line.strip_prefix("graphlet ")) {
                    let words = line.split_whitespace().take_while(|&word| word != "#");
                    self.graphlet(&words.collect::<Vec<_>>()).success();
                }
            }
            "grs" => _ = self.graphlet(&["run", "-N", "-C", text]).success(),
            _ => return false,
        }
        true
    }
}

#[test]
fn the_examples_of_every_page_run() {
    let manual = fs::read_dir(in_checkout("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others =
        ["README.md", "CONTRIBUTING.md", "examples/hello-world/README.md"].map(in_checkout);
    let mut examples = 0;
    for page in manual.filter(|it| it.is_file() && !it.ends_with(CODES_PAGE)).chain(others) {
        eprintln!("{}", page.display());
        let (text, mut terminal) = (fs::read_to_string(&page).unwrap(), Terminal::new());
        examples += fences(&text).filter(|(info, text)| terminal.try_block(info, text)).count();
    }
    assert!(examples >= 15, "only {examples} examples were recognised");
}

#[test]
fn the_formatter_does_what_its_page_shows() {
    let page = fs::read_to_string(in_checkout("docs/formatting.md")).unwrap();
    let rules: Vec<_> = fences(&page).filter(|(info, _)| *info == "grg").collect();
    let folder = Folder::with(&[("a.grg", &rules[0].1)]);
    folder.graphlet(&["fmt", "a.grg"]).success();
    assert_eq!(folder.read("a.grg"), rules[1].1);
}

#[test]
fn links_lead_to_files_and_headings() {
    let manual = fs::read_dir(in_checkout("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "CONTRIBUTING.md"].map(in_checkout);
    for page in manual.filter(|path| path.is_file()).chain(others) {
        let text = fs::read_to_string(&page).unwrap();
        // Code holds `](` too.
        let prose = text.split('`').step_by(2).flat_map(|prose| prose.split("](").skip(1));
        for (link, _) in prose.filter_map(|rest| rest.split_once(')')) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().filter(|line| line.starts_with('#')).any(|it| anchor_of(it) == anchor)
            };
            let is_sound = target.exists() && (anchor.is_empty() || has_anchor());
            assert!(is_sound || link.contains("://"), "{}: {link}", page.display());
        }
    }
}

fn anchor_of(heading: &str) -> String {
    let letters = heading.replace(|it: char| !it.is_alphanumeric() && !" -".contains(it), "");
    letters.trim().replace(' ', "-").to_lowercase()
}
