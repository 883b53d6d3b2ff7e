//! The order of strings. GrGen.NET compares by .NET's invariant culture, not by code point.

use std::cmp::Ordering;

/// The characters that sort before digits and letters, in their order.
const SYMBOLS: &[u8] = b" \t\n\x0b\x0c\r!\"#$%&()*,./:;?@[\\]^_`{|}~+<=>";

const ASCII_WEIGHTS: [u8; 128] = {
    let mut weights = [0; 128];
    let mut byte: u8 = 0;
    while byte < 128 {
        if byte.is_ascii_alphanumeric() {
            weights[byte as usize] = byte.to_ascii_lowercase();
        }
        byte += 1;
    }
    let mut rank = 0;
    while rank < SYMBOLS.len() {
        weights[SYMBOLS[rank] as usize] = rank as u8 + 1;
        rank += 1;
    }
    weights
};

/// Letters decide first, then accents, then case (lower first), then hyphens and apostrophes.
pub(crate) fn compare_strings(left: &str, right: &str) -> Ordering {
    let shared = left.bytes().zip(right.bytes()).take_while(|(a, b)| a == b).count();
    let shared = left.floor_char_boundary(shared);
    let (left, right) = (&left[shared..], &right[shared..]);
    let level = |key: fn(char) -> u32| weighty(left).map(key).cmp(weighty(right).map(key));
    level(weight)
        .then_with(|| level(|letter| lower(letter).into()))
        .then_with(|| level(|letter| letter.is_uppercase().into()))
        .then_with(|| left.len().cmp(&right.len()))
        .then_with(|| left.cmp(right))
}

fn weighty(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&letter| weight(letter) != 0)
}

fn lower(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

fn weight(letter: char) -> u32 {
    if let Some(&weight) = ASCII_WEIGHTS.get(letter as usize) {
        return weight.into();
    }
    let plain = match lower(letter) {
        'à'..='æ' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' | 'ø' => 'o',
        'ß' => 's',
        'ù'..='ü' => 'u',
        'ý' | 'ÿ' => 'y',
        other => other,
    };
    plain.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_the_invariant_culture() {
        let sorted = [
            "", "'", "-", " ", "_", "+", "1", "a", "-a", "A", "ä", "a b", "aa", "ab", "a'b", "a-b",
            "aB", "Ab", "ac", "z", "Z", "α",
        ];
        for (i, left) in sorted.iter().enumerate() {
            for (j, right) in sorted.iter().enumerate() {
                assert_eq!(compare_strings(left, right), i.cmp(&j), "{left:?} and {right:?}");
            }
        }
    }
}
