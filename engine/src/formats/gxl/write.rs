//! Writes the model as a schema graph, and then the graph.

use std::io::{self, Write};

use graphlet_analysis::ir::{AttrId, ClassId, ClassKind, Directedness, Model, Type};
use quick_xml::escape::escape;
use rustc_hash::FxHashMap;

use crate::fault::Fault;
use crate::files::WriteError;
use crate::graph::{GraphRef, Side};
use crate::machine::Machine;
use crate::value::{DoubleText, Value};

const METASCHEMA: &str = "http://www.gupro.de/GXL/gxl-1.0.gxl";
/// The id of the graph's class. No class of a model can have it.
const GRAPH_CLASS: &str = "graph-class";
const DOMAINS: [(Type, &str, &str); 8] = [
    (Type::Boolean, "DM_bool", "Bool"),
    (Type::Byte, "DM_byte", "Int"),
    (Type::Short, "DM_short", "Int"),
    (Type::Int, "DM_int", "Int"),
    (Type::Long, "DM_long", "Int"),
    (Type::Float, "DM_float", "Float"),
    (Type::Double, "DM_double", "Float"),
    (Type::String, "DM_string", "String"),
];

pub(crate) fn export(m: &Machine, graph: &GraphRef, out: &mut dyn Write) -> Result<(), WriteError> {
    let (store, model) = (&m.store, m.model());
    let ids = class_ids(model);
    writeln!(out, "<?xml version=\"1.0\" encoding=\"utf-8\"?>")?;
    writeln!(out, "<!DOCTYPE gxl SYSTEM \"http://www.gupro.de/GXL/gxl-1.0.dtd\">")?;
    writeln!(out, "<gxl xmlns:xlink=\"http://www.w3.org/1999/xlink\">")?;
    Schema { out, m, ids: &ids }.write()?;
    let name = text(store.graph_name(graph.id()))?;
    writeln!(out, " <graph id=\"{name}\" edgeids=\"true\" edgemode=\"defaultdirected\">")?;
    writeln!(out, "  <type xlink:href=\"#{GRAPH_CLASS}\"/>")?;
    let nodes = || store.elements(graph.id(), ClassId::NODE);
    for element in nodes().chain(nodes().flat_map(|node| store.edges_at(node, Side::Source))) {
        let (class, id) = (model.class(element.class()), element.index());
        let tag = if store.is_edge(element) {
            let [from, to] = [store.source(element).index(), store.target(element).index()];
            let is_directed = class.kind == ClassKind::Edge(Directedness::Directed);
            let direction = if is_directed { "" } else { " isdirected=\"false\"" };
            write!(out, "  <edge id=\"e{id}\" from=\"n{from}\" to=\"n{to}\"{direction}>")?;
            "edge"
        } else {
            write!(out, "  <node id=\"n{id}\">")?;
            "node"
        };
        write!(out, "<type xlink:href=\"#{}\"/>", ids[element.class().index()])?;
        for &attribute in &class.attributes {
            let (kind, value) = match store.attribute(element, attribute)? {
                Value::Null => continue,
                Value::Bool(truth) => ("bool", truth.to_string()),
                Value::Str(own) => ("string", text(&own)?),
                Value::Float(number) if number.is_finite() => ("float", number.to_string()),
                Value::Double(number) if number.is_finite() => ("float", format!("{number:?}")),
                Value::Float(number) => ("float", DoubleText(number.into()).to_string()),
                Value::Double(number) => ("float", DoubleText(number).to_string()),
                item @ Value::Enum(..) => ("enum", m.text(&item)),
                number => ("int", m.text(&number)),
            };
            write!(out, "{}", attr(&model.attribute(attribute).name, kind, &value))?;
        }
        writeln!(out, "</{tag}>")?;
    }
    Ok(writeln!(out, " </graph>\n</gxl>")?)
}

/// Each class's name without its package, as GrGen.NET expects it, unless that is ambiguous.
fn class_ids(model: &Model) -> Vec<&str> {
    let short: Vec<_> =
        model.classes.iter().map(|it| it.name.rsplit("::").next().unwrap_or_default()).collect();
    let mut uses = FxHashMap::<_, usize>::default();
    short.iter().for_each(|&name| *uses.entry(name).or_default() += 1);
    let ids = model.classes.iter().zip(&short);
    ids.map(|(class, &short)| if uses[short] == 1 { short } else { &*class.name }).collect()
}

fn attr(name: &str, kind: &str, value: &str) -> String {
    format!("<attr name=\"{name}\"><{kind}>{value}</{kind}></attr>")
}

fn text(plain: &str) -> Result<String, Fault> {
    let is_illegal = |letter: &char| {
        matches!(letter, ..' ' | '\u{FFFE}' | '\u{FFFF}') && !"\t\n\r".contains(*letter)
    };
    match plain.chars().find(is_illegal) {
        Some(letter) => {
            Err(Fault::new(format!("XML cannot hold the character U+{:04X}", u32::from(letter))))
        }
        // A reader would turn a bare carriage return into a line feed.
        None => Ok(escape(plain).replace('\r', "&#13;")),
    }
}

struct Schema<'a> {
    out: &'a mut dyn Write,
    m: &'a Machine,
    ids: &'a [&'a str],
}

impl Schema<'_> {
    fn write(&mut self) -> Result<(), WriteError> {
        writeln!(
            self.out,
            " <graph id=\"graph-schema\">\n  <type xlink:href=\"{METASCHEMA}#gxl-1.0\"/>"
        )?;
        self.node(GRAPH_CLASS, "GraphClass", &attr("name", "string", "Model"))?;
        DOMAINS.iter().try_for_each(|(_, id, class)| self.node(id, class, ""))?;
        for enumeration in &self.m.model().enums {
            let id = enum_id(&enumeration.name);
            self.node(&id, "Enum", "")?;
            for (item, number) in &enumeration.items {
                let item_id = format!("EV_{number}_{item}.{id}");
                self.node(&item_id, "EnumVal", &attr("value", "string", item))?;
                self.edge(&id, &item_id, "containsValue", "")?;
            }
        }
        for root in [ClassId::NODE, ClassId::AEDGE] {
            self.m
                .model()
                .class(root)
                .descendants
                .iter()
                .try_for_each(|class| self.class(class))?;
        }
        Ok(writeln!(self.out, " </graph>")?)
    }

    fn class(&mut self, class_id: ClassId) -> Result<(), WriteError> {
        let model = self.m.model();
        let (class, id) = (model.class(class_id), self.ids[class_id.index()]);
        let flag = |name, value: bool| attr(name, "bool", &value.to_string());
        let attributes = attr("name", "string", id) + &flag("isabstract", class.is_abstract);
        if let ClassKind::Edge(directedness) = class.kind {
            self.node(
                id,
                "EdgeClass",
                &(attributes + &flag("isdirected", directedness == Directedness::Directed)),
            )?;
            let any_number =
                attr("limits", "tup", "<int>0</int><int>-1</int>") + &flag("isordered", false);
            ["from", "to"].iter().try_for_each(|end| self.edge(id, "Node", end, &any_number))?;
        } else {
            self.node(id, "NodeClass", &attributes)?;
        }
        self.edge(GRAPH_CLASS, id, "contains", "")?;
        class
            .parents
            .iter()
            .try_for_each(|parent| self.edge(id, self.ids[parent.index()], "isA", ""))?;
        let mut own = class.attributes.iter().filter(|&&it| model.attribute(it).owner == class_id);
        own.try_for_each(|&attribute| self.attribute(id, attribute))
    }

    fn attribute(&mut self, owner: &str, attribute: AttrId) -> Result<(), WriteError> {
        let attribute = self.m.model().attribute(attribute);
        let domain = match (&attribute.ty, DOMAINS.iter().find(|(ty, ..)| *ty == attribute.ty)) {
            (_, Some((_, id, _))) => (*id).to_owned(),
            (&Type::Enum(id), _) => enum_id(&self.m.model().enumeration(id).name),
            (ty, _) => {
                let (name, ty) = (&attribute.name, self.m.spell(ty));
                let message = format!(
                    "GXL cannot hold `{owner}.{name}` of type `{ty}`; export a `.grs` file"
                );
                return Err(Fault::new(message).into());
            }
        };
        let id = format!("{owner}.{}", attribute.name);
        self.node(&id, "AttributeClass", &attr("name", "string", &attribute.name))?;
        self.edge(&id, &domain, "hasDomain", "")?;
        Ok(self.edge(owner, &id, "hasAttribute", "")?)
    }

    fn node(&mut self, id: &str, class: &str, attributes: &str) -> io::Result<()> {
        writeln!(
            self.out,
            "  <node id=\"{id}\"><type xlink:href=\"{METASCHEMA}#{class}\"/>{attributes}</node>"
        )
    }

    fn edge(&mut self, from: &str, to: &str, class: &str, attributes: &str) -> io::Result<()> {
        let ends = format!("from=\"{from}\" to=\"{to}\"");
        writeln!(
            self.out,
            "  <edge {ends}><type xlink:href=\"{METASCHEMA}#{class}\"/>{attributes}</edge>"
        )
    }
}

fn enum_id(name: &str) -> String {
    format!("DM_enum_{}", name.replace("::", "_"))
}
