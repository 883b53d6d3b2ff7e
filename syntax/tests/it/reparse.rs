//! Parsing again after an edit gives what parsing afresh gives.

use graphlet_syntax::{AstNode, Language, Parse, parse, reparse};

use crate::SAMPLES;

/// What changes how the text after it is read.
const DISRUPTIONS: &[&str] = &[
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    ";",
    "\"",
    "/*",
    "*/",
    "//",
    "\n",
    "\r\n",
    "é",
    "rule r {",
    "package p {",
    "node class ",
    "sequence s {",
    "\\ f",
    "#include ",
    "",
];

#[test]
fn random_edits_give_the_tree_and_errors_of_a_full_parse() {
    let mut random = fastrand::Rng::with_seed(6);
    for (language, sample) in SAMPLES.into_iter().filter(|it| it.0 != Language::Script) {
        for _ in 0..120 {
            let mut text = sample.to_owned();
            let mut old = parse(&text, language);
            for _ in 0..6 {
                let mut span = |text: &str| {
                    let start = text.floor_char_boundary(random.usize(..text.len() + 20));
                    let length = [0, 0, 1, 3, 20, 200][random.usize(..6)];
                    start..text.floor_char_boundary(start + length)
                };
                let (gone, copied) = (span(&text), span(sample));
                let choices = [&sample[copied], DISRUPTIONS[random.usize(..DISRUPTIONS.len())]];
                let mut edited = text.clone();
                edited.replace_range(gone, choices[random.usize(..2)]);
                let new = reparse(&old, &text, &edited, language);
                assert!(new == parse(&edited, language), "from:\n{text}\nto:\n{edited}");
                (text, old) = (edited, new);
            }
        }
    }
}

#[test]
fn the_items_around_an_edit_are_shared() {
    let rule = |number| {
        format!(
            "rule r{number} {{\n\tfirst:Node --> second:Node;\n\t// {number}\n\tmodify {{ delete(first, second); }}\n}}\n"
        )
    };
    let text: String = (0..5).map(rule).collect();
    let old = parse(&text, Language::Rules);
    let addresses = |parse: &Parse| -> Vec<_> {
        parse.items().map(|item| std::ptr::from_ref(item.syntax().green()).addr()).collect()
    };
    for typed in ["third:Node;", "third:", "negative {", "\""] {
        let new = reparse(&old, &text, &text.replace("// 2", typed), Language::Rules);
        let shared: Vec<_> =
            addresses(&old).iter().map(|it| addresses(&new).contains(it)).collect();
        assert_eq!(
            [shared[0], shared[1], shared[2], shared[4]],
            [true, true, false, true],
            "{typed}"
        );
    }
}
