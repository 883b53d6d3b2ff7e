//! "Did you mean": finds the intended name, and knows how Ecore names are mangled.

/// The candidate that the user most likely meant by `written`.
pub fn closest_name<S: AsRef<str>>(
    written: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<S> {
    let wanted = words(written);
    let ranked = candidates.into_iter().filter_map(|candidate| {
        let rank = rank(written, &wanted, candidate.as_ref())?;
        Some((rank, candidate))
    });
    let best = ranked.min_by(|(a, x), (b, y)| a.cmp(b).then_with(|| x.as_ref().cmp(y.as_ref())));
    best.map(|(_, candidate)| candidate)
}

/// The parts of a name without its mangling: `_shop::_Item_next` and `shop_Item_next` are equal.
fn words(name: &str) -> Vec<String> {
    name.split(['_', ':']).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Lower is closer: first by the kind of mistake, then by the distance of the spellings.
fn rank(written: &str, wanted: &[String], candidate: &str) -> Option<(u8, usize)> {
    if written == candidate || wanted.is_empty() {
        return None;
    }
    let offered = words(candidate);
    let tail = &offered[offered.len().saturating_sub(wanted.len())..];
    let kind = if written.eq_ignore_ascii_case(candidate) {
        0
    } else if offered == wanted {
        1
    } else if tail == wanted {
        2
    } else if is_typo(&wanted.join("_"), &offered.join("_")) {
        3
    } else if is_typo(&wanted.join("_"), &tail.join("_")) {
        4
    } else if wanted.len() > 1 && is_subsequence(wanted, &offered) {
        5
    } else if wanted.len() > 1 && offered.len() > 1 && offered.last() == wanted.first() {
        // The right class with an invented suffix, or its words in the wrong order.
        6
    } else {
        return None;
    };
    Some((kind, strsim::osa_distance(written, candidate)))
}

fn is_typo(written: &str, candidate: &str) -> bool {
    let allowed = (written.len().max(candidate.len()) / 3).min(3);
    written.len().abs_diff(candidate.len()) <= allowed
        && strsim::osa_distance(written, candidate) <= allowed
}

fn is_subsequence(wanted: &[String], offered: &[String]) -> bool {
    let mut rest = offered.iter();
    wanted.iter().all(|word| rest.any(|other| other == word))
}

#[cfg(test)]
mod tests {
    use super::closest_name;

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
    fn a_distant_name_is_not_suggested() {
        assert_eq!(closest_name("x", NAMES), None);
        assert_eq!(closest_name("weight", NAMES), None);
    }
}
