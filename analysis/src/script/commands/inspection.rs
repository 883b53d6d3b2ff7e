//! Commands that print something about the graph or its model, or validate it.

use super::{Embedded, Form, Parsed};
use crate::ir::{Command, Show, Strictness, Validation};
use crate::script::reader::Read;

pub(super) const FORMS: &[Form] = &[
    Form::on_graph("show var <variable>", "Prints the type and the value of a variable.", |a| {
        show(Show::Variable(a.text("<variable>")))
    })
    .forgiven(),
    Form::on_graph(
        "show [num] (nodes|edges) [[only] <class>]",
        "Lists the elements of a class, or with `num` counts them. `only` leaves out subclasses.",
        |a| show(if a.has("num") { Show::Count(a.class()?) } else { Show::Elements(a.class()?) }),
    )
    .forgiven(),
    Form::on_graph(
        "show (node|edge|[transient] object) types",
        "Lists the model's classes.",
        |a| show(Show::Classes(a.kind())),
    )
    .forgiven(),
    Form::on_graph(
        "show (node|edge|[transient] object) (super|sub) types <class>",
        "Lists the superclasses or subclasses of a class.",
        |a| {
            let class = a.class()?.class;
            show(if a.has("sub") { Show::Subclasses(class) } else { Show::Superclasses(class) })
        },
    )
    .forgiven(),
    Form::on_graph(
        "show (node|edge|[transient] object) attributes [[only] <class>]",
        "Lists the attributes of one class or of all. `only` leaves out inherited ones.",
        |a| show(Show::Attributes(a.kind(), a.has("<class>").then(|| a.class()).transpose()?)),
    )
    .forgiven(),
    Form::on_graph(
        "show (node|edge|[transient] object) <entity>",
        "Prints all attributes of an element or object.",
        |a| show(Show::Entity(a.kind(), a.reference(0))),
    )
    .forgiven(),
    Form::on_graph(
        "show <entity> . <attribute>",
        "Prints one attribute. The word `show` may be left out.",
        |a| show(Show::Attribute(a.reference(0), a.text("<attribute>"))),
    )
    .forgiven(),
    Form::on_graph(
        "(node|edge|[transient] object) type <entity> is <entity>",
        "Tells whether the first one's class is the second one's, or a subclass of it.",
        |a| show(Show::IsA(a.kind(), a.reference(0), a.reference(1))),
    )
    .forgiven(),
    Form::new("show graphs", "Lists the graphs of this session.", |_| show(Show::Graphs)),
    Form::on_graph("show actions", "Lists the rules and tests.", |_| show(Show::Actions))
        .forgiven(),
    Form::new("show backend", "Names the engine and its version.", |_| show(Show::Backend)),
    Form::on_graph(
        "show profile [<rule>]",
        "Prints what each rule has cost since `new set profile on`.",
        |a| show(Show::Profile(a.has("<rule>").then(|| a.rule()).transpose()?)),
    )
    .forgiven(),
    Form::on_graph(
        "validate [exitonfailure] [strict [only specified]]",
        "Checks the model's connection assertions, and for an Ecore model its bounds, end types \
         and containment. With `strict`, an assertion must cover each edge; with `only specified`, \
         each edge whose class has any.",
        |a| {
            let strictness = match a.which(&["only", "strict"]) {
                "only" => Strictness::SpecifiedEdges,
                "strict" => Strictness::AllEdges,
                _ => Strictness::NoEdge,
            };
            let check = Validation::Connections(strictness);
            Ok(Command::Validate { check, exit_on_failure: a.has("exitonfailure") }.into())
        },
    ),
    Form::on_graph(
        "validate [exitonfailure] (exec|xgrs) <sequence>",
        "Runs a sequence on a copy of the graph, which is valid if the sequence succeeds.",
        |a| Ok(Embedded::Validate { exit_on_failure: a.has("exitonfailure") }.into()),
    ),
];

fn show(what: Show) -> Read<Parsed> {
    Ok(Command::Show(what).into())
}
