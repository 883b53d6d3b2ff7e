//! Commands for the viewer and the debugger.

use super::session::no_effect;
use super::{Arguments, Embedded, Form, Parsed};
use crate::diagnostics::codes::script::UNSUPPORTED_COMMAND;
use crate::ir::{
    Command, DebugCommand, ElementChange, EntityKind, Grouping, Name, Show, Style, ViewSetting,
    Watch, WatchedElements, WatchedEvent,
};
use crate::script::reader::{Read, problem};

#[rustfmt::skip]
const COLORS: &[&str] = &[
    "aquamarine", "black", "blue", "brown", "cyan", "darkblue", "darkcyan", "darkgreen",
    "darkmagenta", "darkred", "darkyellow", "default", "gold", "green", "grey", "khaki",
    "lightblue", "lightcyan", "lightgreen", "lightgrey", "lightpurple", "lightred", "lightyellow",
    "lilac", "orange", "orchid", "pink", "purple", "red", "turquoise", "white", "yellow",
    "yellowgreen",
];
#[rustfmt::skip]
const SHAPES: &[&str] = &[
    "box", "circle", "default", "ellipse", "hexagon", "lparallelogram", "rhomb", "rparallelogram",
    "trapeze", "triangle", "uptrapeze",
];
#[rustfmt::skip]
const LAYOUTS: &[&str] = &[
    "Circular", "Compilergraph", "Diagonal", "Hierarchic", "IcrementalLayout",
    "Incremental Hierarchic", "MDS", "Organic", "Orthogonal", "Random", "Ranking",
    "SugiyamaScheme", "Tree",
];
const LINE_STYLES: &[&str] = &["continuous", "dashed", "default", "dotted", "invisible"];
const MARKS: &[&str] = &["matched", "created", "deleted", "retyped", "redirected"];

pub(super) const FORMS: &[Form] = &[
    Form::on_graph(
        "show graph [<program> [<option>...]]",
        "Opens the graph in the viewer, whichever program is named.",
        |_| Ok(Command::ShowGraph.into()),
    )
    .forgiven(),
    Form::on_graph("dump graph <file>", "Draws the graph as `.html`, `.dot` or `.vcg`.", |a| {
        Ok(Command::DumpGraph(a.text("<file>")).into())
    }),
    Form::on_graph(
        "dump set (node|edge) [only] <class> ((color|textcolor|bordercolor) <color> | shape <shape> \
         | linestyle <line-style> | thickness <number> | labels (on|off|<text>))",
        "Sets how the elements of a class look. `only` leaves out subclasses.",
        |a| view(ViewSetting::Style(a.class()?, style(a)?)),
    ),
    Form::on_graph("dump add (node|edge) [only] <class> exclude", "Hides a class.", |a| {
        view(ViewSetting::Exclude(a.class()?))
    }),
    Form::on_graph(
        "dump add node [only] <class> group [by [hidden] (no|incoming|outgoing|any) \
         [[only] <edge-class> [with [only] <node-class>]]]",
        "Draws the neighbours of such a node inside it. `hidden` hides the edges to them.",
        group,
    ),
    Form::on_graph(
        "dump add [only] (node|edge) [only] <class> (infotag|shortinfotag) <attribute>",
        "Adds an attribute to the labels of a class. A short tag leaves out the attribute's name.",
        |a| {
            let (of, short) = (a.class()?, a.has("shortinfotag"));
            view(ViewSetting::InfoTag { of, attribute: a.attribute(of.class)?, short })
        },
    ),
    Form::on_graph(
        "dump add graph exclude",
        "Has the debugger draw only the match and its surroundings.",
        |_| view(ViewSetting::ExcludeGraph),
    ),
    Form::on_graph(
        "dump set graph exclude option [contextdepth] <number>",
        "Sets how many edges away from the match its surroundings reach.",
        |a| view(ViewSetting::ContextDepth(a.number()?)),
    ),
    Form::on_graph("dump reset", "Forgets the `dump set` and `dump add` commands.", |_| {
        view(ViewSetting::Reset)
    }),
    Form::new("debug set layout option <name> <value>", "Sets an option of the layout.", |a| {
        view(ViewSetting::LayoutOption(a.text("<name>"), a.text("<value>")))
    }),
    Form::new(
        "debug set layout <layout>",
        "Chooses the layout, such as `Hierarchic`, `Organic` or `Circular`.",
        |a| view(ViewSetting::Layout(a.one_of("<layout>", LAYOUTS)?)),
    )
    .forgiven(),
    Form::new(
        "debug (set layout | get layout [options])",
        "Prints the chosen layout and its options.",
        |_| Ok(Command::Show(Show::Layout).into()),
    ),
    Form::new(
        "debug set (node|edge) mode <mark> ((color|textcolor|bordercolor) <color> | shape <shape> \
         | linestyle <line-style> | thickness <number>)",
        "Sets how the debugger marks `matched`, `created`, `deleted`, `retyped` or `redirected` elements.",
        |a| {
            let (of_edges, mark) = (a.has("edge"), a.one_of("<mark>", MARKS)?);
            view(ViewSetting::MarkStyle { of_edges, mark, style: style(a)? })
        },
    ),
    Form::new(
        "debug (enable|disable)",
        "Has the viewer follow the graph, or stop doing so.",
        |a| Ok(Command::Debug(DebugCommand::Enable(a.has("enable"))).into()),
    ),
    Form::on_graph(
        "debug on match <rule> (break|continue) [if <expression>]",
        "Has the debugger stop at a match of the rule, or go past it. The match is `this`.",
        |a| {
            let event = WatchedEvent::Match(a.rule()?);
            watch(a, event)
        },
    ),
    Form::on_graph(
        "debug on (new|delete|retype|set attributes) (@ '(' <name> ')' | [only] <class>) break \
         [if <expression>]",
        "Has the debugger stop when such an element changes. The element is `this`.",
        watch_change,
    ),
    Form::on_graph(
        "debug on (add|rem|emit|halt|highlight) (equals|startsWith|endsWith|contains) \
         '(' <text> ')' (break|continue)",
        "Has the debugger stop at a `Debug::` call with such a message, or go past it.",
        |a| {
            let event = WatchedEvent::Message {
                procedure: a.which(&["add", "rem", "emit", "halt", "highlight"]).into(),
                comparison: a.which(&["equals", "startsWith", "endsWith", "contains"]).into(),
                text: a.text("<text>"),
            };
            watch(a, event)
        },
    ),
    Form::new(
        "debug (layout | get options | set option <name> <value> \
         | set match mode (pre|post) (enable|disable))",
        "Has no effect: it concerns the windows of GrGen.NET's debugger.",
        no_effect,
    ),
    Form::new(
        "debug with <program>",
        "Prints GrShell's confirmation. Graphlet has one viewer, whichever is named.",
        |a| {
            Ok(Command::Echo(format!("Changed debugger/graph viewer to {}.", a.text("<program>")))
                .into())
        },
    ),
    Form::new("gshow (model|patterns)", "Is not supported. The editor draws each rule.", |a| {
        let message = "`gshow` is not supported".to_owned();
        Err(problem(UNSUPPORTED_COMMAND, a.word("gshow").range, message))
    })
    .forgiven(),
];

fn view(setting: ViewSetting) -> Read<Parsed> {
    Ok(Command::View(setting).into())
}

fn style(a: &Arguments) -> Read<Style> {
    Ok(match a.which(&["color", "textcolor", "bordercolor", "shape", "linestyle", "thickness"]) {
        "color" => Style::Color(a.one_of("<color>", COLORS)?),
        "textcolor" => Style::TextColor(a.one_of("<color>", COLORS)?),
        "bordercolor" => Style::BorderColor(a.one_of("<color>", COLORS)?),
        "shape" => Style::Shape(a.one_of("<shape>", SHAPES)?),
        "linestyle" => Style::Line(a.one_of("<line-style>", LINE_STYLES)?),
        "thickness" => Style::Thickness(a.number()?),
        _ if a.has("off") => Style::Label(Some(Name::default())),
        _ => Style::Label(a.optional("<text>")),
    })
}

fn group(a: &mut Arguments) -> Read<Parsed> {
    view(ViewSetting::Group(Grouping {
        container: a.class()?,
        edge: a.filter("<edge-class>", &[EntityKind::Edge])?,
        member: a.filter("<node-class>", &[EntityKind::Node])?,
        incoming: a.has("incoming") || a.has("any") || !a.has("by"),
        outgoing: a.has("outgoing") || a.has("any"),
        hides_edges: a.has("hidden"),
    }))
}

fn watch_change(a: &mut Arguments) -> Read<Parsed> {
    let change = match a.which(&["new", "delete", "retype"]) {
        "new" => ElementChange::New,
        "delete" => ElementChange::Delete,
        "retype" => ElementChange::Retype,
        _ => ElementChange::SetAttribute,
    };
    let elements = match a.optional("<name>") {
        Some(name) => WatchedElements::Named(name),
        None => WatchedElements::Class(a.filter("<class>", &[EntityKind::Node, EntityKind::Edge])?),
    };
    watch(a, WatchedEvent::Change(change, elements))
}

fn watch(a: &Arguments, event: WatchedEvent) -> Read<Parsed> {
    let watch = Watch { event, stops: a.has("break"), condition: None };
    Ok(match a.has("if") {
        true => Embedded::Watch(watch).into(),
        false => Command::Debug(DebugCommand::Watch(watch)).into(),
    })
}
