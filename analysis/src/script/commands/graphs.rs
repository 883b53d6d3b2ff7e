//! Commands that create, change, read and write graphs.

use super::{Arguments, Form, Parsed};
use crate::diagnostics::codes::script::{INVALID_COMMAND, UNSUPPORTED_COMMAND};
use crate::ir::{AttrId, ClassId, Command, Edit};
use crate::script::reader::{Read, problem};
use crate::script::scanner::Word;
use crate::script::values::ALL_KINDS;

pub(super) const GRAPHS: &[Form] = &[
    Form::new(
        "new [new] graph <file> [<name>] [persist with <option>...]",
        "Loads rules (`.grg`) or a model (`.gm`), and starts an empty graph for them. \
         `persist` is not supported.",
        new_graph,
    ),
    Form::on_graph("select actions <file>", "Loads other rules for the current graph.", |a| {
        Ok(Command::SelectActions(a.text("<file>")).into())
    }),
    Form::new(
        "select graph <name>",
        "Goes back to an earlier graph, with its rules and variables. A number from \
         `show graphs` names it too.",
        |a| Ok(Command::SelectGraph(a.text("<name>")).into()),
    ),
    Form::on_graph("clear graph [<name>]", "Deletes all nodes and edges of a graph.", |a| {
        Ok(Command::ClearGraph(a.optional("<name>")).into())
    }),
    Form::new("delete graph [<name>]", "Forgets a graph.", |a| {
        Ok(Command::DeleteGraph(a.optional("<name>")).into())
    }),
    Form::on_graph(
        "add new graph <name>",
        "Starts a subgraph with the same model, and goes on in it. Exported graphs use this.",
        |a| Ok(Command::NewSubgraph(a.text("<name>")).into()),
    ),
    Form::on_graph("in <name>", "Goes on in a subgraph, or in the graph that holds it.", |a| {
        Ok(Command::EnterSubgraph(a.text("<name>")).into())
    }),
];

pub(super) const EDITS: &[Form] = &[
    Form::edit(
        "new [<variable>][:<class>[($=<name>, <attribute>=<value>, ...)]]",
        "Creates a node, as in `new c:City($=\"Oslo\", size=700000)`.",
    ),
    Form::edit(
        "new <node> -[<variable>][:<class>[(...)]]-> <node>",
        "Creates an edge. A node is a variable or `@(\"name\")`. \
         The arrow may point left, or have no head.",
    ),
    Form::edit("new <class>@(%=<name>, <attribute>=<value>, ...)", "Creates an object."),
    Form::edit(
        "<variable> = (<value> | <entity>.<attribute> | askfor <type>)",
        "Sets a variable, which sequences know as `::name`. `askfor` reads its value from the keyboard.",
    ),
    Form::edit(
        "<entity>.<attribute> = <value>",
        "Sets an attribute, or with `$` in its place the name.",
    ),
    Form::edit(
        "<entity>.<attribute> (.add(<value>) | .rem(<value>) | [<key>] = <value>)",
        "Changes an entry of a set, map, array or deque.",
    ),
    Form::edit(
        "retype (<node><<class>> | -<edge><<class>>->)",
        "Gives an element another class. It keeps its edges and the attributes that both classes have.",
    ),
    Form::on_graph(
        "redirect <edge> (source|target) <node>",
        "Moves one end of an edge to another node.",
        |a| {
            let (edge, node) = (a.reference(0), a.reference(1));
            Ok(Command::Edit(Edit::Redirect { edge, at_source: a.has("source"), node }).into())
        },
    ),
    Form::on_graph(
        "delete (node <node> | edge <edge>)",
        "Deletes an edge, or a node with its edges.",
        |a| Ok(Command::Edit(Edit::Delete(a.kind(), a.reference(0))).into()),
    ),
];

pub(super) const FILES: &[Form] = &[
    Form::on_graph("import add <file>...", "Adds the graph of a file to the current one.", import),
    Form::new(
        "import <file>...",
        "Starts a graph from a `.grs` or `.gxl` file, or from `.ecore` files and their XMI models. \
         A `.grg` or `.gm` file after them gives the rules or the model.",
        import,
    ),
    Form::on_graph(
        "export <file> [<option>...]",
        "Writes the graph as `.grs`, `.gxl`, `.xmi` or `.grg`, gzipped if `.gz` follows. For `.grs`, \
         `nonewgraph` leaves out the first command, and `skip/Class.attribute` an attribute.",
        export,
    ),
    Form::on_graph(
        "save graph <file>",
        "Writes a script that restores the graph, the variables and the view settings.",
        |a| Ok(Command::Save(a.text("<file>")).into()),
    ),
    Form::on_graph(
        "record <file> [start|stop]",
        "Starts or stops writing the graph, and then each change to it, to a `.grs` file.",
        |a| {
            let start = (a.has("start") || a.has("stop")).then(|| a.has("start"));
            Ok(Command::Record { file: a.text("<file>"), start }.into())
        },
    ),
    Form::on_graph("recordflush", "Writes what is recorded so far to the disk.", |_| {
        Ok(Command::FlushRecordings.into())
    }),
    Form::new(
        "replay <file> [from <first-line>] [to <last-line>]",
        "Runs a recording, or the part between two of its lines, which are given by their text.",
        |a| {
            let (from, to) = (a.optional("<first-line>"), a.optional("<last-line>"));
            Ok(Command::Replay { file: a.text("<file>"), from, to }.into())
        },
    ),
];

fn new_graph(a: &mut Arguments) -> Read<Parsed> {
    if a.has("persist") {
        let message = "graphs that are kept in a database are not supported".to_owned();
        let mut problem = problem(UNSUPPORTED_COMMAND, a.word("persist").range, message);
        problem.diagnostic.hint = Some("keep the graph with `export` or `record` instead".into());
        return Err(problem);
    }
    Ok(Command::NewGraph { file: a.text("<file>"), name: a.optional("<name>") }.into())
}

fn import(a: &mut Arguments) -> Read<Parsed> {
    let files = a.words("<file>").map(Word::name).collect();
    Ok(Command::Import { files, add: a.has("add") }.into())
}

fn export(a: &mut Arguments) -> Read<Parsed> {
    let (mut new_graph, mut skip) = (true, Vec::new());
    for option in a.words("<option>").cloned().collect::<Vec<_>>() {
        match &*option.text {
            "nonewgraph" => new_graph = false,
            _ => skip.push(skipped_attribute(a, &option)?),
        }
    }
    Ok(Command::Export { file: a.text("<file>"), new_graph, skip }.into())
}

fn skipped_attribute(a: &mut Arguments, option: &Word) -> Read<(ClassId, AttrId)> {
    let path = option.text.strip_prefix("skip/").and_then(|path| path.split_once('.'));
    let Some((class, attribute)) = path else {
        let message =
            format!("expected `nonewgraph` or `skip/Class.attribute`, found `{}`", option.text);
        return Err(problem(INVALID_COMMAND, option.range, message));
    };
    let class = a.reader.class(&option.part("skip/".len(), class), ALL_KINDS)?;
    let attribute = option.part(option.text.len() - attribute.len(), attribute);
    Ok((class, a.reader.attribute(&attribute, class)?))
}
