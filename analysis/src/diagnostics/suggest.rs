//! "Did you mean": finds the intended name, and knows how Ecore names are mangled.

/// No typo is further than this from what was meant.
const MAX_EDITS: usize = 3;

/// The candidate that the user most likely meant by `written`.
pub fn closest_name<S: AsRef<str>>(
    written: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<S> {
    let (mut wanted, mut offered) = (Vec::new(), Vec::new());
    unmangle(written, &mut wanted);
    // Lower is closer: first by the kind of mistake, then by the distance of the spellings.
    let mut best: Option<((Mistake, usize), S)> = None;
    for candidate in
        candidates.into_iter().filter(|it| it.as_ref() != written && !wanted.is_empty())
    {
        let name = candidate.as_ref();
        unmangle(name, &mut offered);
        let mistake = match written.eq_ignore_ascii_case(name) {
            true => Some(Mistake::Case),
            false => mistake(&wanted, &offered),
        };
        let may_win = |mistake: &Mistake| match &best {
            Some(((best, distance), _)) if best == mistake && *distance <= MAX_EDITS => {
                is_within(written.as_bytes(), name.as_bytes(), *distance)
                    || !name.is_ascii()
                    || !written.is_ascii()
            }
            Some(((best, _), _)) => mistake <= best,
            None => true,
        };
        let Some(mistake) = mistake.filter(may_win) else { continue };
        let rank = (mistake, strsim::osa_distance(written, name));
        if best.as_ref().is_none_or(|(best, other)| (rank, name) < (*best, other.as_ref())) {
            best = Some((rank, candidate));
        }
    }
    best.map(|(_, candidate)| candidate)
}

/// The likeliest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mistake {
    Case,
    Mangling,
    MissingPrefix,
    Typo,
    TypoAndMissingPrefix,
    MissingWords,
    /// The right class with an invented suffix, or its words in the wrong order.
    WrongWords,
}

/// The words of a name in lower case, with one `_` between them, so that `_shop::_Item_next` and
/// `shop_Item_next` are equal. It runs for each pair of names, so it allocates nothing.
fn unmangle(name: &str, letters: &mut Vec<char>) {
    letters.clear();
    for letter in name.chars() {
        match letter {
            '_' | ':' if letters.last().is_none_or(|&last| last == '_') => {}
            '_' | ':' => letters.push('_'),
            _ if letter.is_ascii() => letters.push(letter.to_ascii_lowercase()),
            _ => letters.extend(letter.to_lowercase()),
        }
    }
    letters.pop_if(|last| *last == '_');
}

fn words(letters: &[char]) -> impl DoubleEndedIterator<Item = &[char]> {
    letters.split(|&letter| letter == '_')
}

fn mistake(wanted: &[char], offered: &[char]) -> Option<Mistake> {
    let count = words(wanted).count();
    let tail_length: usize = words(offered).rev().take(count).map(|word| word.len() + 1).sum();
    let tail = &offered[offered.len() + 1 - tail_length..];
    let has_words_in_order = || {
        let mut rest = words(offered);
        words(wanted).all(|word| rest.any(|other| other == word))
    };
    Some(if offered == wanted {
        Mistake::Mangling
    } else if tail == wanted {
        Mistake::MissingPrefix
    } else if is_typo(wanted, offered) {
        Mistake::Typo
    } else if tail.len() < offered.len() && is_typo(wanted, tail) {
        Mistake::TypoAndMissingPrefix
    } else if count > 1 && has_words_in_order() {
        Mistake::MissingWords
    } else if count > 1
        && offered.contains(&'_')
        && words(offered).next_back() == words(wanted).next()
    {
        Mistake::WrongWords
    } else {
        return None;
    })
}

fn is_typo(written: &[char], candidate: &[char]) -> bool {
    is_within(written, candidate, (written.len().max(candidate.len()) / 3).min(MAX_EDITS))
}

/// Whether so many insertions, deletions, replacements and swaps of neighbours lead from `a` to `b`.
/// For few edits that is many times faster than finding the distance.
fn is_within<T: PartialEq>(a: &[T], b: &[T], edits: usize) -> bool {
    if a.len().abs_diff(b.len()) > edits {
        return false;
    }
    let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (&a[shared..], &b[shared..]) {
        ([], _) | (_, []) => true,
        _ if edits == 0 => false,
        (a, b) => {
            let is_swap = a.get(1) == b.first() && b.get(1) == a.first();
            let skip = |ours: usize, theirs: usize| is_within(&a[ours..], &b[theirs..], edits - 1);
            skip(1, 1) || skip(1, 0) || skip(0, 1) || is_swap && skip(2, 2)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 7] =
        ["Node", "shop_Item", "shop_Item_next", "shop_Order", "_name", "_net::_Host", "count"];

    #[test]
    fn mangling_is_seen_through() {
        for (written, meant) in [
            ("name", "_name"),
            ("Item", "shop_Item"),
            ("Item_next", "shop_Item_next"),
            ("shop_next", "shop_Item_next"),
            ("shop_Ite", "shop_Item"),
            ("Ordre", "shop_Order"),
            ("Order_x", "shop_Order"),
            ("net::Host", "_net::_Host"),
            ("node", "Node"),
            ("cuont", "count"),
        ] {
            assert_eq!(closest_name(written, NAMES), Some(meant), "{written}");
        }
    }

    #[test]
    fn the_bounded_distance_agrees_with_the_full_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let [a, b] = [(); 2].map(|()| {
                (0..random.usize(..7)).map(|_| random.char('a'..='c')).collect::<String>()
            });
            let edits = random.usize(..=MAX_EDITS);
            assert_eq!(
                is_within(a.as_bytes(), b.as_bytes(), edits),
                strsim::osa_distance(&a, &b) <= edits,
                "{a} {b}"
            );
        }
    }

    #[test]
    fn a_distant_name_is_not_suggested() {
        assert_eq!(closest_name("x", NAMES), None);
        assert_eq!(closest_name("weight", NAMES), None);
    }
}
