//! GRS and GXL: export, import, `save`, `record` and `replay`.

use std::fmt::Write;

use expect_test::expect;
use fastrand::Rng;
use graphlet_analysis::{Encoding, encode};
use graphlet_engine::{Engine, MemoryHost, Shell, Value};

use crate::shell::MAP;
use crate::support::{check_emitted, host, run, transcript};

const PLAIN: &str = "b:boolean; y:byte; i:int = 7; l:long; f:float; d:double; s:string; c:Color;";
const RICH: &str = "st:set<string>; mp:map<int,Color>; dq:deque<double>; n:Node; ns:array<Node>;";

fn random_text(rng: &mut Rng) -> String {
    let letters = ['a', 'é', '€', ' ', '"', '\'', '\\', '\n', '\r', '\t', '#', ';', '<', '&', '$'];
    (0..rng.usize(..6)).filter_map(|_| rng.choice(letters)).collect()
}

/// A random graph. Each element has its own number in `id`.
fn random_engine(rng: &mut Rng, host: &MemoryHost, is_rich: bool) -> Engine {
    let attributes = format!("id:int; {PLAIN} {}", if is_rich { RICH } else { "" });
    let model = format!(
        "enum Color {{ red, green = 5 }}
        node class A {{ {attributes} }} node class B extends A;
        edge class E {{ {attributes} }} undirected edge class U {{ {attributes} }}"
    );
    host.set_file("m.gm", model);
    let mut engine = Engine::load(host.clone(), "m.gm").unwrap();
    let mut nodes = Vec::new();
    for id in 0..rng.i32(0..25) {
        let element = match rng.choice(&nodes).zip(rng.choice(&nodes)).filter(|_| rng.bool()) {
            Some((&from, &to)) => engine.add_edge(["E", "U"][rng.usize(..2)], from, to).unwrap(),
            None => *nodes.push_mut(engine.add_node(["A", "B"][rng.usize(..2)]).unwrap()),
        };
        let special =
            [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, f64::from_bits(rng.u64(..))];
        let values: [(&str, Value); 8] = [
            ("id", id.into()),
            ("b", rng.bool().into()),
            ("y", rng.i8(..).into()),
            ("i", rng.i32(..).into()),
            ("l", rng.i64(..).into()),
            ("f", f32::from_bits(rng.u32(..)).into()),
            ("d", special[rng.usize(..5)].into()),
            ("s", random_text(rng).into()),
        ];
        values.into_iter().for_each(|(name, value)| engine.set(element, name, value).unwrap());
        let (own, other) =
            (engine.text(&engine.value(element)), engine.text(&engine.value(nodes[0])));
        let mut commands = vec![format!("c = {}", ["red", "green"][rng.usize(..2)])];
        if is_rich {
            commands.extend([format!("n = @('{other}')"), format!("ns.add(@('{other}'))")]);
            commands.extend([
                format!("mp.add({}, green)", rng.i32(..)),
                format!("dq.add({})", rng.f64()),
            ]);
            commands.push("st.add('a\"b')".into());
        }
        for command in commands {
            engine.shell().run_commands(&format!("@('{own}').{command}")).unwrap();
        }
    }
    engine
}

/// All that there is to know of a graph, in an order of its own.
fn contents(engine: &Engine, is_rich: bool) -> Vec<String> {
    let elements = [engine.nodes("Node").unwrap(), engine.edges("AEdge").unwrap()].concat();
    let id = |element| engine.text(&engine.get(element, "id").unwrap());
    let describe = |&element| {
        let ends = engine.ends(element).map(|(from, to)| (id(from), id(to)));
        let mut line = format!("{} {} {ends:?}", id(element), engine.class_of(element));
        for name in ["b", "y", "i", "l", "f", "d", "s"] {
            write!(line, " {:?}", engine.get(element, name).unwrap()).unwrap();
        }
        for name in &["c", "st", "mp", "dq", "n", "ns"][..if is_rich { 6 } else { 1 }] {
            write!(line, " {}", engine.text(&engine.get(element, name).unwrap())).unwrap();
        }
        // GXL has no names.
        line + &if is_rich { engine.text(&engine.value(element)) } else { String::new() }
    };
    let mut lines: Vec<_> = elements.iter().map(describe).collect();
    lines.sort();
    lines
}

#[test]
fn export_then_import_gives_the_same_graph() {
    let ways = [
        (true, "export g.grs ;; import g.grs"),
        (true, "export g.grs.gz ;; import g.grs.gz m.gm"),
        (true, "export g.grsi nonewgraph ;; clear graph ;; include g.grsi"),
        (true, "export g.grs ;; clear graph ;; import add g.grs"),
        (true, "save graph g.grs ;; include g.grs"),
        (false, "export g.gxl ;; import g.gxl"),
        (false, "export g.gxl.gz ;; import g.gxl.gz m.gm"),
    ];
    for (seed, (is_rich, commands)) in ways.into_iter().cycle().take(70).enumerate() {
        let mut engine =
            random_engine(&mut Rng::with_seed(seed as u64), &MemoryHost::default(), is_rich);
        let before = contents(&engine, is_rich);
        engine
            .shell()
            .run_commands(commands)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(contents(&engine, is_rich), before, "seed {seed}: {commands}");
    }
}

const NESTED: &str = r#"
    //- n.gm
    object class unique;
    class Link { value:int; next:Link; }
    node class Holder { link:Link; inner:graph; }
    node class Other { weight:int; }
    //- n.grg
    #using "n.gm"
    rule build {
        modify {
            h:Holder; o:Other;
            eval {
                h.link = new Link@(value = 1, next = new Link@(value = 2));
                def ref second:Link = h.link.next;
                second.next = h.link;
                o.weight = 3;
                h.inner = inducedSubgraph(set<Node>{o});
            }
        }
    }
    rule change { h:Holder; o:Other; modify { x:Holder<o>; h --> x; eval { def ref l:Link = h.link; l.value = 9; } } }
"#;

#[test]
fn objects_and_subgraphs_are_exported_with_their_cycles() {
    let host = host(&format!(
        "new graph n\nexec build\nexport g.grs\nimport g.grs n.grg\nexport h.grs\n{NESTED}"
    ));
    run(&host).unwrap();
    assert_eq!(host.file("g.grs"), host.file("h.grs"));
    expect![[r##"
        # begin of graph "DefaultGraph" saved by Graphlet
        new graph "n" "DefaultGraph"
        new :Holder($ = "$0")
        new :Other($ = "$1", weight = 3)
        @("$0").link = new Link@(% = "%0", value = 1)
        add new graph "induced_from_DefaultGraph"
        new :Other($ = "$0", weight = 3)
        in "DefaultGraph"
        @("$0").inner = "induced_from_DefaultGraph"
        @@("%0").next = new Link@(% = "%1", value = 2)
        @@("%1").next = @@("%0")
    "##]]
    .assert_eq(&String::from_utf8(host.file("g.grs").unwrap()).unwrap());
}

#[test]
fn a_recording_replays_its_changes_and_rollbacks() {
    check_emitted(
        &format!(
            r##"new graph n
            record r.grs.gz
            exec build ;> {{ record("\# built\n") }} ;> <change && false> ;> change
            exec for{{ o:Holder in nodes(Holder); {{ nameof(o) = "was " + nameof(o) }} }}
            record r.grs.gz stop
            replay r.grs.gz to "# built"
            show nodes
            import r.grs.gz n.grg
            show nodes
            show object @@("%0")
            {NESTED}"##
        ),
        expect![[r#"
            name                 type
            $0                   Holder
            $1                   Other
            Number of nodes compatible to type "Node": 2
            Number of edges compatible to type "AEdge": 1
            name                 type
            was $1               Holder
            was $0               Holder
            All attributes for Object "%0" of type "Link":
             - Link::value = 9
             - Link::next = %1
        "#]],
    );
}

#[test]
fn a_saved_session_has_its_rules_variables_and_view() {
    let host = host(&format!(
        "new graph map\nnew c:City\nlimit = 2.0\ndump set node City color red\nsave graph s.grs\n{MAP}"
    ));
    run(&host).unwrap();
    expect![[r##"
        # begin of graph "DefaultGraph" saved by Graphlet
        new graph "map.grg" "DefaultGraph"
        new :City($ = "$0", size = Size::small, people = 1, stops = array<string>[])
        ::c = @("$0")
        ::limit = 2.0
        dump set node City color red
    "##]]
    .assert_eq(&String::from_utf8(host.file("s.grs").unwrap()).unwrap());
}

#[test]
fn a_graph_exported_as_a_rule_is_built_by_that_rule() {
    check_emitted(
        &format!(
            "new graph map
            new a:City($=a, name='\"A\"', stops=array<string>['x'])
            new a -:Road(length=0.5)-> a
            export built.grg
            new graph built.grg
            exec createGraph
            show node @(a)
            show num edges Road
            {MAP}"
        ),
        expect![[r#"
            All attributes for Node "a" of type "City":
             - Place::name = "A"
             - City::size = small
             - City::people = 1
             - City::stops = [x]
            Number of edges compatible to type "Road": 1
        "#]],
    );
}

#[test]
fn a_faulty_file_is_named_with_its_line_and_leaves_the_graph() {
    let gxl = |body: &str| format!("<gxl>\n<graph id='g'>\n{body}\n</graph></gxl>");
    let mut report = String::new();
    for (name, text) in [
        ("a.grs", "new graph map\n\nnew :City\nnew :Cty".to_owned()),
        ("a.grs", "new :City($=a)\r\nnew :City($=a)".into()),
        ("a.grs", "new :City(people=\\\n1.5)".into()),
        ("a.grs", "new @(a) --> @(b)".into()),
        ("a.grs", "exec raze".into()),
        ("a.grs", String::new()),
        ("a.gxl", gxl("<node id='n'>")),
        ("a.gxl", gxl("<edge from='a' to='b'/>")),
        ("a.gxl", gxl("<node id='n'><type href='#Town'/></node>")),
        ("a.gxl", gxl("<node id='n'><attr name='x'><int>&far;</int></attr></node>")),
        ("a.gxl", "<html/>".into()),
    ] {
        let host = host(MAP);
        host.set_file(name, text);
        let mut shell = Shell::new(host.clone());
        shell.run_commands("new graph map ;; new :City").unwrap();
        let error = shell.run_commands(&format!("import {name} map.gm")).unwrap_err();
        shell.run_commands(&format!("import add {name}")).unwrap_err();
        shell.run_commands("show num nodes").unwrap();
        assert_eq!(host.printed(), "Number of nodes compatible to type \"Node\": 1\n");
        writeln!(report, "{error}").unwrap();
    }
    expect![[r#"
        a.grs:4: unknown node class `Cty`; did you mean `City`?
        a.grs:2: the name "a" is already used in this graph
        a.grs:1: `1.5` is not a value of type `int`
        a.grs:1: the graph has no element named "a"
        a.grs:1: a graph file cannot hold sequences; run it with `include`
        a.grs:1: the file is empty
        a.gxl:4: malformed XML: ill-formed document: expected `</node>`, but `</graph>` was found
        a.gxl:3: no node has the id `a`
        a.gxl:3: the model has no class `Town`
        a.gxl:3: malformed XML: unknown entity `&far;`
        a.gxl:1: expected `<gxl>`, found `<html>`
    "#]]
    .assert_eq(&report);
}

#[test]
fn a_refused_export_leaves_the_old_file() {
    let host = host(&format!("new graph map\nexport old.gxl\n//- old.gxl\nold\n{MAP}"));
    expect![
        "main.grs:2: GXL cannot hold `City.stops` of type `array<string>`; export a `.grs` file"
    ]
    .assert_eq(&run(&host).unwrap_err().to_string());
    assert_eq!(host.file("old.gxl").unwrap().trim_ascii(), b"old");
}

#[test]
fn graph_files_are_read_in_any_encoding() {
    let grs = "new :Place(name = \"Köln\")\r\n";
    let gxl = "<gxl><graph id='g'><node id='n'><type href='#Place'/>\
               <attr name='name'><string>Köln</string></attr></node></graph></gxl>";
    let utf16 = Encoding::Utf16 { big_endian: false, marked: true };
    for encoding in [utf16, Encoding::Utf8 { marked: true }, Encoding::Windows1252] {
        for (name, text) in [("a.grs", grs), ("a.gxl", gxl)] {
            let host = host(&format!("import {name} map.gm\nshow @('$0').name\n{MAP}"));
            host.set_file(name, encode(text, encoding));
            run(&host).unwrap();
            assert!(host.printed().ends_with("is: \"Köln\".\n"), "{name} in {encoding:?}");
        }
    }
}

#[test]
fn an_added_graph_gets_names_of_its_own() {
    let script = "new graph map\nnew :City($=a)\nexport a.grs\nimport add a.grs\nshow nodes";
    expect![[r#"
        Set node prefix name City, a
        name                 type
        a1                   City
        a                    City
    "#]]
    .assert_eq(&transcript(&format!("{script}\n{MAP}")));
}
