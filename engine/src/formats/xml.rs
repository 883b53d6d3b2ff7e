//! What the readers of XMI and GXL have in common.

use std::fmt::Display;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::BytesRef;

/// What a character reference or one of XML's own entities stands for. No other is expanded.
pub(super) fn entity_text(entity: &BytesRef) -> Result<String, String> {
    let letter = entity.resolve_char_ref().map_err(malformed)?;
    let text = letter.map(String::from).or_else(|| resolve_xml_entity(entity).map(String::from));
    text.ok_or_else(|| malformed(format!("unknown entity `&{};`", &**entity)))
}

pub(super) fn malformed(cause: impl Display) -> String {
    format!("malformed XML: {cause}")
}
