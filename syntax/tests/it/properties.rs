//! Any text parses to a tree that holds exactly that text.

use graphlet_syntax::{Language, SyntaxElement, parse, parse_command, parse_expression};

use crate::SAMPLES;

fn assert_lossless(text: &str, language: Language) {
    let parse = parse(text, language);
    assert_eq!(parse.syntax().to_string(), text);
    for error in parse.errors {
        assert!(
            text.get(error.range.start().into()..error.range.end().into()).is_some(),
            "{error:?} in {text}"
        );
    }
}

fn tokens(text: &str, language: Language) -> Vec<String> {
    let all = parse(text, language).syntax().descendants_with_tokens();
    all.filter_map(SyntaxElement::into_token).map(|token| token.to_string()).collect()
}

#[test]
fn every_prefix_is_lossless() {
    for (language, text) in SAMPLES {
        (0..text.len()).step_by(3).for_each(|end| assert_lossless(&text[..end], language));
    }
}

#[test]
fn a_deleted_token_is_lossless() {
    for (language, text) in SAMPLES {
        let tokens = tokens(text, language);
        for gone in (0..tokens.len()).filter(|at| !tokens[*at].trim().is_empty()) {
            assert_lossless(&(tokens[..gone].concat() + &tokens[gone + 1..].concat()), language);
        }
    }
}

#[test]
fn random_text_is_lossless() {
    let mut pieces: Vec<_> =
        SAMPLES.iter().flat_map(|(language, text)| tokens(text, *language)).collect();
    let odd = [
        "\"", "'", "\\", "\r", "\r\n", "§", "#", "é", "😀", "\0", "\u{feff}", "/*", "0x", "1e",
        "@(é", "\\\n",
    ];
    pieces.extend(odd.repeat(20).into_iter().map(str::to_owned));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut text = String::from(
            ["", "rule r {", "exec ", "procedure p() {", "node class A {"][random.usize(..5)],
        );
        for _ in 0..random.usize(..12) {
            let start = random.usize(..pieces.len());
            text.extend(pieces[start..].iter().take(random.usize(1..8)).map(String::as_str));
        }
        for language in [Language::Model, Language::Rules, Language::Script] {
            assert_lossless(&text, language);
        }
        assert_eq!(parse_expression(&text).syntax().to_string(), text);
        let command = parse_command(&text).syntax().to_string();
        assert!(text.starts_with(&command) && command.is_empty() == text.is_empty());
    }
}
