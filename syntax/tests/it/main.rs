mod codegen;
mod errors;
mod format;
mod properties;
mod reparse;
mod trees;

use graphlet_syntax::{Language, Parse, parse_command};

/// Valid files that use every construct once.
const SAMPLES: [(Language, &str); 3] = [
    (Language::Model, include_str!("../samples/all.gm")),
    (Language::Rules, include_str!("../samples/all.grg")),
    (Language::Script, include_str!("../samples/all.grs")),
];

fn parse_sequence(text: &str) -> Parse {
    parse_command(&format!("exec {text}"))
}
