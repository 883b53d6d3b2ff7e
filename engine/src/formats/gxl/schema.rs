//! The model that a GXL file carries, as the text of a `.gm` file.

use std::fmt::Write;

use graphlet_analysis::ir::Name;
use rustc_hash::FxHashMap;

use super::items::{Item, Items, Kind};
use crate::fault::Fault;

const BUILT_IN_CLASSES: [&str; 4] = ["Node", "AEdge", "Edge", "UEdge"];

#[derive(Default)]
struct Schema {
    nodes: Vec<Item>,
    by_id: FxHashMap<Name, usize>,
    /// By the id of their source.
    edges: FxHashMap<Name, Vec<Item>>,
}

/// `None` if the file has no schema.
pub(super) fn model_text(items: &mut Items) -> Result<Option<String>, Fault> {
    let (mut schema, mut is_in_schema) = (Schema::default(), false);
    while let Some(item) = items.next()? {
        match item.kind {
            Kind::Graph if is_in_schema => break,
            Kind::Graph => is_in_schema = item.is_schema(),
            _ if !is_in_schema => {}
            Kind::Node => {
                schema.by_id.insert(item.id.clone(), schema.nodes.len());
                schema.nodes.push(item);
            }
            Kind::Edge => schema.edges.entry(item.from.clone()).or_default().push(item),
        }
    }
    let mut text = String::new();
    for node in &schema.nodes {
        let declaration =
            schema.declaration(node).map_err(|message| items.fault(node.line, message))?;
        let _ = declaration.map(|declaration| writeln!(text, "{declaration}"));
    }
    Ok(is_in_schema.then_some(text))
}

impl Schema {
    fn targets(&self, node: &Item, relation: &str) -> impl Iterator<Item = &Item> {
        let edges = self.edges.get(&node.id).into_iter().flatten();
        let edges = edges.filter(move |edge| edge.class == relation);
        edges.filter_map(|edge| Some(&self.nodes[*self.by_id.get(&edge.to)?]))
    }

    fn declaration(&self, node: &Item) -> Result<Option<String>, String> {
        let is = |flag| node.attribute(flag).map(|value| value.trim().eq_ignore_ascii_case("true"));
        let keywords = match &*node.class {
            "Enum" => return self.enumeration(node).map(Some),
            _ if BUILT_IN_CLASSES.contains(&&*node.id) => return Ok(None),
            "NodeClass" => "node class",
            "EdgeClass" if is("isdirected") != Some(false) => "edge class",
            "EdgeClass" if self.targets(node, "isA").any(|it| it.id == "AEdge") => {
                "arbitrary edge class"
            }
            "EdgeClass" => "undirected edge class",
            _ => return Ok(None),
        };
        let parents = self.targets(node, "isA").filter(|it| !BUILT_IN_CLASSES.contains(&&*it.id));
        let parents =
            parents.map(|parent| identifier(&parent.id)).collect::<Result<Vec<_>, _>>()?;
        let extends = if parents.is_empty() { "" } else { " extends " };
        let modifier = if is("isabstract") == Some(true) { "abstract " } else { "" };
        let attributes =
            self.targets(node, "hasAttribute").map(|attribute| self.attribute(attribute));
        let attributes = attributes.collect::<Result<String, _>>()?;
        let (name, parents) = (identifier(&node.id)?, parents.join(", "));
        Ok(Some(format!("{modifier}{keywords} {name}{extends}{parents} {{ {attributes}}}")))
    }

    fn attribute(&self, attribute: &Item) -> Result<String, String> {
        let name = identifier(attribute.attribute("name").unwrap_or(&attribute.id))?;
        let domain = self.targets(attribute, "hasDomain").next();
        let domain = domain.ok_or_else(|| format!("the attribute `{name}` has no domain"))?;
        let ty = match (&*domain.class, domain.id.strip_prefix("DM_")) {
            ("Bool", _) => "boolean",
            ("Int", Some(exact @ ("byte" | "short" | "long")))
            | ("Float", Some(exact @ "float")) => exact,
            ("Int", _) => "int",
            ("Float", _) => "double",
            ("String", _) => "string",
            ("Enum", _) => enum_name(domain)?,
            (other, _) => {
                return Err(format!(
                    "the attribute `{name}` is a `{other}`, which is not supported"
                ));
            }
        };
        Ok(format!("{name}:{ty}; "))
    }

    fn enumeration(&self, node: &Item) -> Result<String, String> {
        let items = self.targets(node, "containsValue").map(|item| {
            let name = identifier(item.attribute("value").unwrap_or(&item.id))?;
            // GrGen.NET keeps an item's number in its id, as in `EV_5_green`.
            let number = item
                .id
                .strip_prefix("EV_")
                .and_then(|rest| rest.split('_').next()?.parse::<i32>().ok());
            Ok(number.map_or_else(|| name.to_owned(), |number| format!("{name} = {number}")))
        });
        let items = items.collect::<Result<Vec<_>, String>>()?;
        Ok(format!("enum {} {{ {} }}", enum_name(node)?, items.join(", ")))
    }
}

fn enum_name(node: &Item) -> Result<&str, String> {
    identifier(node.id.strip_prefix("DM_enum_").unwrap_or(&node.id))
}

fn identifier(name: &str) -> Result<&str, String> {
    let is_identifier = name.chars().all(|letter| letter == '_' || letter.is_alphanumeric())
        && name.starts_with(|letter: char| !letter.is_numeric());
    if is_identifier { Ok(name) } else { Err(format!("`{name}` cannot be a name in a model")) }
}
