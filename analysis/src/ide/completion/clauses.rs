//! The words that continue a call, such as `StartWith` after `.map<int>`.
//!
//! Until such a word is whole, the parser takes the call for a comparison. So the text decides.

use super::keywords::Keyword;
use crate::files::is_word;

/// The clause that can follow `before`, if that ends in a call which has one.
pub(super) fn after(before: &str) -> Option<Keyword> {
    let before = before.trim_end_matches([' ', '\t']);
    let (rest, opening) = match before.chars().next_back()? {
        '>' => (without_group(before, '<', '>')?, '<'),
        '}' => (without_group(before, '{', '}')?, '{'),
        _ => return None,
    };
    let start = rest.trim_end_matches(is_word);
    let follows = |marks: &[char]| start.trim_end().ends_with(marks);
    let start_with =
        ("StartWith", "StartWith{$1}AccumulateBy{${2:previous}:$3, ${4:item}:$5 -> $0}");
    Some(match (&rest[start.len()..], opening) {
        ("map", '<') if follows(&['.']) => start_with,
        ("assign", '<') if follows(&['\\', '.']) => start_with,
        ("StartWith", '{') => {
            ("AccumulateBy", "AccumulateBy{${1:previous}:$2, ${3:item}:$4 -> $0}")
        }
        ("keepOneForEach", '<') => ("Accumulate", "Accumulate<$1>By<${0:sum}>"),
        ("Accumulate", '<') if follows(&['>']) => ("By", "By<${0:sum}>"),
        _ => return None,
    })
}

/// The text before the bracket that matches its last one, if that is on the same line.
fn without_group(text: &str, open: char, close: char) -> Option<&str> {
    let mut depth = 0;
    let mut line = text.char_indices().rev().take_while(|&(_, letter)| letter != '\n');
    let (start, _) = line.find(|&(_, letter)| {
        depth += i32::from(letter == close) - i32::from(letter == open);
        depth == 0
    })?;
    Some(text[..start].trim_end())
}
