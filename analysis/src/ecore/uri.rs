//! How XMI refers to objects, in models and metamodels alike.

use std::borrow::Cow;

/// One reference to an object.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Link<'a> {
    /// The class that was written before the URI, such as `ecore:EClass`.
    pub class: Option<&'a str>,
    pub uri: &'a str,
}

impl<'a> Link<'a> {
    /// The document, which is empty for the current one, and the fragment.
    pub fn split(&self) -> (&'a str, &'a str) {
        self.uri.split_once('#').unwrap_or(("", self.uri))
    }
}

/// Splits the value of an XML attribute into its references.
pub fn links(text: &str) -> impl Iterator<Item = Link<'_>> {
    let mut words = text.split_ascii_whitespace().peekable();
    std::iter::from_fn(move || {
        let word = words.next()?;
        let may_be_class = word.contains(':') && !word.contains(['#', '/']);
        Some(match words.next_if(|next| may_be_class && next.contains('#')) {
            Some(uri) => Link { class: Some(word), uri },
            None => Link { class: None, uri: word },
        })
    })
}

/// A step from an object to one that it contains.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Segment<'a> {
    /// `@feature.3`, or `@feature` for position 0.
    Position(&'a str, usize),
    /// `@feature[name='x',kind='y']`, where `null` gives no value.
    Keys(&'a str, Vec<(&'a str, Option<Cow<'a, str>>)>),
    /// The name of an Ecore element.
    Name(Cow<'a, str>),
}

/// Splits a fragment such as `/1/@a.0` into the position of its root and the further steps.
/// `None` says that the fragment is an id.
pub fn segments(fragment: &str) -> Option<(usize, impl Iterator<Item = Segment<'_>>)> {
    let mut steps = fragment.strip_prefix('/')?.split('/');
    let root = steps.next().filter(|root| !root.is_empty()).map_or(Some(0), |n| n.parse().ok())?;
    Some((root, steps.map(segment)))
}

fn segment(step: &str) -> Segment<'_> {
    let Some(step) = step.strip_prefix('@') else { return Segment::Name(percent_decode(step)) };
    if let Some((feature, keys)) = step.strip_suffix(']').and_then(|step| step.split_once('[')) {
        let keys = keys.split(',').filter_map(|key| key.split_once('=')).map(|(name, value)| {
            (name, (value != "null").then(|| percent_decode(value.trim_matches(['\'', '"']))))
        });
        return Segment::Keys(feature, keys.collect());
    }
    match step.rsplit_once('.').and_then(|(feature, at)| Some((feature, at.parse().ok()?))) {
        Some((feature, position)) => Segment::Position(feature, position),
        None => Segment::Position(step, 0),
    }
}

/// Undoes escapes such as `%20`.
pub fn percent_decode(text: &str) -> Cow<'_, str> {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy()
}

/// The scheme that a URI starts with, such as `http`. A drive letter is none.
pub fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    (scheme.len() > 1 && !scheme.contains('/')).then_some(scheme)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_belongs_to_the_uri_after_it() {
        let found: Vec<_> = links("a:b p:C x.xmi#/ //@c").map(|l| (l.class, l.uri)).collect();
        assert_eq!(found, [(None, "a:b"), (Some("p:C"), "x.xmi#/"), (None, "//@c")]);
    }

    #[test]
    fn paths_have_three_kinds_of_step() {
        let (root, steps) = segments("/2/@a.3/@b/@c[k='x%20y',l=null]/N").unwrap();
        let keys = vec![("k", Some("x y".into())), ("l", None)];
        assert_eq!(root, 2);
        assert_eq!(
            steps.collect::<Vec<_>>(),
            [
                Segment::Position("a", 3),
                Segment::Position("b", 0),
                Segment::Keys("c", keys),
                Segment::Name("N".into())
            ]
        );
    }
}
