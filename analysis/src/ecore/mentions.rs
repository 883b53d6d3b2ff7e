//! Where `.ecore` files spell the name of one of their elements.

use text_size::{TextRange, TextSize};

use super::Link;
use super::files::{At, Files, Found};
use crate::FileRange;
use crate::db::{Db, File};

/// The steps of paths such as `#//Node/edges` that name the element whose name is at `place`, and
/// the default values that do. `roots` and the files that they refer to are searched.
pub(crate) fn mentions(db: &dyn Db, roots: &[File], place: &FileRange) -> Vec<FileRange> {
    let files = Files::load(db, roots);
    let element = |at: At| &files.sources[at.file].document.elements[at.element];
    let is_target = |at: At| {
        element(at).attribute("name").and_then(|name| files.place(at.file, name.range)).as_ref()
            == Some(place)
    };
    let resolve = |file, link| match files.resolve(file, link) {
        Found::Element(at) => Some(at),
        _ => None,
    };
    let mut found = Vec::new();
    for (file, source) in files.sources.iter().enumerate() {
        for (id, holder) in source.document.elements.iter().enumerate() {
            let links =
                holder.attributes.iter().filter(|it| it.name != "value").flat_map(|it| it.links());
            for (link, range) in links.filter(|(link, range)| range.len() == TextSize::of(link.uri))
            {
                let named =
                    steps(link).filter(|&(_, path)| resolve(file, path).is_some_and(is_target));
                found.extend(named.filter_map(|(step, _)| files.place(file, step + range.start())));
            }
            let Some(default) = holder.attribute("defaultValueLiteral") else { continue };
            let ty = source.document.links(id, "eType").find_map(|(link, _)| resolve(file, link));
            let mut literals = ty.into_iter().flat_map(|ty| {
                element(ty).children.iter().map(move |&element| At { element, ..ty })
            });
            let is_named = |at: At| {
                element(at).value("literal").is_none()
                    && element(at).value("name") == Some(&default.value)
            };
            if literals.any(|literal| is_target(literal) && is_named(literal)) {
                found.extend(files.place(file, default.range));
            }
        }
    }
    found
}

/// Each step of a link that is a name, with the link up to there.
fn steps(link: Link<'_>) -> impl Iterator<Item = (TextRange, Link<'_>)> {
    let fragment =
        Some(link.split().1).filter(|fragment| fragment.starts_with('/')).unwrap_or_default();
    let steps = fragment.split('/').scan(link.uri.len() - fragment.len(), |start, step| {
        let range = *start..*start + step.len();
        *start = range.end + 1;
        Some((range, step))
    });
    steps.skip(2).filter(|(_, step)| !step.starts_with('@')).map(move |(range, step)| {
        let path = Link { class: None, uri: &link.uri[..range.end] };
        (TextRange::at(TextSize::of(&link.uri[..range.start]), TextSize::of(step)), path)
    })
}
