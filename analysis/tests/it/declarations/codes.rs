//! The registry of codes, and the page that is made from it.

use std::collections::BTreeSet;
use std::fmt::Write;

use expect_test::expect_file;
use graphlet_analysis::Code;

use super::{diagnostics, report};

fn all() -> impl Iterator<Item = &'static Code> {
    Code::by_area().iter().flat_map(|(_, codes)| codes.iter().copied())
}

#[test]
fn names_are_distinct_and_in_kebab_case() {
    let mut seen = BTreeSet::new();
    for code in all() {
        assert!(seen.insert(code.name), "{code:?} is declared twice");
        assert!(code.name.chars().all(|c| c.is_ascii_lowercase() || c == '-'), "{code:?}");
    }
}

#[test]
fn each_example_gives_its_code_and_no_other_error() {
    let is_faithful = |code: &Code| {
        let found = diagnostics(code.example);
        found.iter().any(|it| it.code == code)
            && found.iter().all(|it| it.code == code || !it.is_error())
    };
    let wrong = all().filter(|code| !code.example.is_empty() && !is_faithful(code));
    let wrong: String = wrong.map(|code| format!("{code:?}:\n{}", report(code.example))).collect();
    assert_eq!(wrong, "");
}

#[test]
fn the_reference_page_is_current() {
    let mut page = String::from(
        "# Diagnostics

Each diagnostic has a code that stays the same between releases. In the examples, a line `//- name` starts another file, and
text before such a line is a `.grg` file.

This page is generated from `analysis/src/diagnostics/codes/`. Update it with `UPDATE_EXPECT=1 cargo test -p graphlet-analysis codes`.
",
    );
    for (area, codes) in Code::by_area() {
        write!(page, "\n## {area}\n").unwrap();
        codes.iter().for_each(|code| page.push_str(&entry(code)));
    }
    expect_file!["../../../../docs/diagnostics.md"].assert_eq(&page);
}

fn entry(code: &Code) -> String {
    let explanation: Vec<_> = code.explanation.lines().map(str::trim).collect();
    let mut entry = format!("\n### {}\n\n{}\n", code.name, explanation.join("\n"));
    match diagnostics(code.example).iter().find(|it| it.code == code) {
        Some(found) => {
            let (example, severity) = (code.example.trim(), found.severity.name());
            write!(entry, "\n```\n{example}\n```\n\n> {severity}: {}\n", found.message).unwrap();
        }
        None => write!(entry, "\nSeverity: {}.\n", code.severity.name()).unwrap(),
    }
    entry
}
