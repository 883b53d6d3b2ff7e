//! The `show` commands, in GrShell's words, since test scripts compare them.

use graphlet_analysis::ir::{
    AttrId, ClassFilter, ClassId, EntityKind, Item, MatchType, Model, Program, Rule, Show, Type,
    ViewSetting,
};

use super::Shell;
use crate::fault::{Fault, fail};
use crate::formats::grs::{Directory, attribute_of, read_attribute};
use crate::machine::Machine;
use crate::value::Value;

impl Shell {
    pub(super) fn show(&mut self, what: &Show) -> Result<(), Fault> {
        let lines = match what {
            Show::Graphs => {
                let graphs = self
                    .graph_names()
                    .enumerate()
                    .map(|(number, name)| format!("\"{name}\" ({number})"));
                list("Graphs:", "No graphs available.", graphs)?
            }
            Show::Backend => vec![format!("Backend name: Graphlet {}", env!("CARGO_PKG_VERSION"))],
            Show::Layout => self.layout_lines(),
            _ => self.graph_lines(what)?,
        };
        lines.into_iter().try_for_each(|line| self.machine.print(&(line + "\n")))
    }

    fn layout_lines(&self) -> Vec<String> {
        let mut lines = vec!["Current layout: default".to_owned()];
        for setting in &self.view {
            match setting {
                ViewSetting::Layout(name) => lines[0] = format!("Current layout: {name}"),
                ViewSetting::LayoutOption(name, value) => {
                    lines.push(format!(" - {name} = {value}"))
                }
                _ => {}
            }
        }
        lines
    }

    fn graph_lines(&mut self, what: &Show) -> Result<Vec<String>, Fault> {
        let (graph, m) = self.graph()?;
        let (directory, program) = (&mut graph.directory, m.program.clone());
        let model = &*program.model;
        Ok(match what {
            Show::Variable(name) => match directory.variable(m, name) {
                Value::Null => fail!("the variable `{name}` is not set"),
                value => {
                    let (ty, text) = (value_type(m, &value), directory.text(m, &value));
                    vec![format!("The value of variable \"{name}\" of type {ty} is: \"{text}\"")]
                }
            },
            Show::Attribute(owner, name) => {
                let owner = directory.entity(m, owner)?;
                let kind =
                    m.type_of(&owner).class().and_then(|it| EntityKind::of(model.class(it).kind));
                vec![match (attribute_of(m, &owner, name), kind) {
                    (Err(_), Some(kind)) => {
                        let (kind, owner) = (title(model, kind), directory.text(m, &owner));
                        format!("{kind} \"{owner}\" does not have an attribute \"{name}\"!")
                    }
                    (attribute, _) => {
                        let text = directory.text(m, &read_attribute(m, &owner, attribute?)?);
                        format!("The value of attribute \"{name}\" is: \"{text}\".")
                    }
                }]
            }
            Show::Entity(kind, reference) => {
                let entity = directory.entity_of_kind(m, *kind, reference)?;
                entity_lines(m, directory, *kind, &entity)?
            }
            Show::IsA(kind, first, second) => {
                let mut class = |reference| {
                    directory.entity_of_kind(m, *kind, reference).map(|it| class_of(m, *kind, &it))
                };
                let (first, second) = (class(first)?, class(second)?);
                let answer = if model.is_a(first, second) { "yes" } else { "no" };
                let [first, second] = [first, second].map(|class| &model.class(class).name);
                vec![format!("{} type {first} is a {second}: {answer}", kind.name())]
            }
            &Show::Count(ClassFilter { class, only }) => {
                let graph = m.graph.id();
                let (relation, count) = match only {
                    true => ("of the", m.store.count_exactly(graph, class) as usize),
                    false => ("compatible to", m.store.count(graph, class)),
                };
                let (kind, name) = (kind_name(model, class), &model.class(class).name);
                vec![format!("Number of {kind}s {relation} type \"{name}\": {count}")]
            }
            &Show::Elements(filter) => element_lines(m, filter)?,
            Show::Classes(kind) => {
                let title = format!("{} types:", kind.name());
                list(&title, "", quoted(model, model.class(kind.root()).descendants.iter()))?
            }
            &Show::Superclasses(class) => {
                relatives(model, class, "Super", model.class(class).ancestors.iter())?
            }
            &Show::Subclasses(class) => {
                relatives(model, class, "Sub", model.class(class).descendants.iter())?
            }
            &Show::Attributes(kind, filter) => attribute_lines(m, kind, filter),
            Show::Actions => list(
                "Actions:",
                "No actions available.",
                program.rules.iter().map(|it| signature(&program, it)),
            )?,
            &Show::Profile(rule) => crate::rules::profile(m, rule),
            Show::Graphs | Show::Backend | Show::Layout => Vec::new(),
        })
    }
}

/// An empty list is no result, so it is told on standard error.
fn list(
    title: &str,
    if_empty: &str,
    items: impl Iterator<Item = String>,
) -> Result<Vec<String>, Fault> {
    let lines: Vec<_> =
        [title.to_owned()].into_iter().chain(items.map(|item| format!(" - {item}"))).collect();
    if lines.len() > 1 { Ok(lines) } else { Err(Fault::new(if_empty)) }
}

fn quoted(model: &Model, classes: impl Iterator<Item = ClassId>) -> impl Iterator<Item = String> {
    classes.map(|class| format!("\"{}\"", model.class(class).name))
}

fn kind_name(model: &Model, class: ClassId) -> &'static str {
    EntityKind::of(model.class(class).kind).map_or("external", EntityKind::name)
}

fn class_of(m: &Machine, kind: EntityKind, entity: &Value) -> ClassId {
    m.type_of(entity).class().unwrap_or(kind.root())
}

fn relatives(
    model: &Model,
    class: ClassId,
    relation: &str,
    all: impl Iterator<Item = ClassId>,
) -> Result<Vec<String>, Fault> {
    let subject = format!("{} type \"{}\"", kind_name(model, class), model.class(class).name);
    let none = format!("{subject} has no {} types!", relation.to_lowercase());
    list(
        &format!("{relation} types of {subject}:"),
        &none,
        quoted(model, all.filter(|&it| it != class)),
    )
}

fn element_lines(
    m: &Machine,
    ClassFilter { class, only }: ClassFilter,
) -> Result<Vec<String>, Fault> {
    let (store, model) = (&m.store, m.model());
    let elements = store.elements(m.graph.id(), class).filter(|it| !only || it.class() == class);
    let rows = elements
        .map(|it| format!("{:20} {}", store.name(it).to_string(), model.class(it.class()).name));
    let lines: Vec<_> = [format!("{:20} type", "name")].into_iter().chain(rows).collect();
    if lines.len() > 1 {
        return Ok(lines);
    }
    fail!(
        "There are no {}s compatible to type \"{}\"!",
        kind_name(model, class),
        model.class(class).name
    )
}

/// A kind as it starts a sentence.
fn title(model: &Model, kind: EntityKind) -> &str {
    &model.class(if kind == EntityKind::Edge { ClassId::EDGE } else { kind.root() }).name
}

fn entity_lines(
    m: &Machine,
    directory: &mut Directory,
    kind: EntityKind,
    entity: &Value,
) -> Result<Vec<String>, Fault> {
    let class = m.model().class(class_of(m, kind, entity));
    let subject = format!(
        "{} \"{}\" of type \"{}\"",
        title(m.model(), kind),
        directory.text(m, entity),
        class.name
    );
    let values = class.attributes.iter().map(|&attribute| {
        let value = read_attribute(m, entity, attribute)?;
        Ok(format!("{} = {}", qualified(m.model(), attribute), directory.text(m, &value)))
    });
    let values = values.collect::<Result<Vec<_>, Fault>>()?;
    let none = format!("{subject} does not have any attributes!");
    list(&format!("All attributes for {subject}:"), &none, values.into_iter())
}

fn qualified(model: &Model, attribute: AttrId) -> String {
    let attribute = model.attribute(attribute);
    format!("{}::{}", model.class(attribute.owner).name, attribute.name)
}

fn attribute_lines(m: &Machine, kind: EntityKind, filter: Option<ClassFilter>) -> Vec<String> {
    let model = m.model();
    let own = |class: ClassId| {
        model
            .class(class)
            .attributes
            .iter()
            .copied()
            .filter(move |&it| model.attribute(it).owner == class)
    };
    let (subject, attributes): (String, Vec<AttrId>) = match filter {
        None => ("s".into(), model.class(kind.root()).descendants.iter().flat_map(own).collect()),
        Some(ClassFilter { class, only: true }) => {
            (format!(" type only \"{}\"", model.class(class).name), own(class).collect())
        }
        Some(ClassFilter { class, .. }) => (
            format!(" type \"{}\"", model.class(class).name),
            model.class(class).attributes.clone(),
        ),
    };
    let heading = match attributes.is_empty() {
        true => " - No attribute types found.".to_owned(),
        false => format!(" - {:24} type::attribute", "kind"),
    };
    let rows = attributes
        .iter()
        .map(|&it| format!(" - {:24} {}", m.spell(&model.attribute(it).ty), qualified(model, it)));
    [format!("The available attributes for {}{subject}:", kind.name()), heading]
        .into_iter()
        .chain(rows)
        .collect()
}

fn signature(program: &Program, rule: &Item<Rule>) -> String {
    let name = |ty: &Type| {
        ty.class()
            .map_or_else(|| dotnet_name(program, ty), |it| program.model.class(it).name.to_string())
    };
    let list = |before: &str, types: Vec<String>| {
        if types.is_empty() { String::new() } else { format!("{before}({})", types.join(", ")) }
    };
    let params = rule.body.params.iter().map(|param| name(&rule.body.locals[param.index()].ty));
    let returns = rule.body.returns.iter().map(|value| name(&value.ty));
    format!("{}{}{}", rule.name, list("", params.collect()), list(" : ", returns.collect()))
}

/// GrShell names a container's entries by their .NET types.
fn value_type(m: &Machine, value: &Value) -> String {
    match m.type_of(value) {
        ty if value.container_type().is_some() => dotnet_name(&m.program, &ty),
        ty => m.spell(&ty),
    }
}

fn dotnet_name(program: &Program, ty: &Type) -> String {
    let bare = |name: &str| name.rsplit("::").next().unwrap_or_default().to_owned();
    let of = |item| dotnet_name(program, item);
    let name = match ty {
        Type::Boolean => "Boolean",
        Type::Byte => "SByte",
        Type::Short => "Int16",
        Type::Int => "Int32",
        Type::Long => "Int64",
        Type::Float => "Single",
        Type::Double => "Double",
        Type::String => "String",
        Type::Graph => "IGraph",
        Type::Edge(ClassId::AEDGE) => "IEdge",
        Type::Edge(ClassId::EDGE) => "IDEdge",
        &Type::Node(class) | &Type::Edge(class) | &Type::Object(class) => {
            return format!("I{}", bare(&program.model.class(class).name));
        }
        &Type::External(class) => return bare(&program.model.class(class).name),
        &Type::Enum(id) => return format!("ENUM_{}", bare(&program.model.enumeration(id).name)),
        Type::Set(item) => return format!("set<{}>", of(item)),
        Type::Map(key, item) => return format!("map<{},{}>", of(key), of(item)),
        Type::Array(item) => return format!("array<{}>", of(item)),
        Type::Deque(item) => return format!("deque<{}>", of(item)),
        &Type::Match(MatchType::Rule(rule)) => {
            return format!("IMatch_{}", bare(&program.rule(rule).name));
        }
        &Type::Match(MatchType::Class(class)) => {
            return format!("IMatch_{}", bare(&program.match_class(class).name));
        }
        Type::Match(MatchType::Iterated(..)) => "IMatch",
        Type::Any | Type::Class | Type::Null | Type::Dynamic | Type::Error => "Object",
    };
    name.to_owned()
}
