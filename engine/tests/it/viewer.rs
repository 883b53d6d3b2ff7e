//! Pictures: `dump graph`, layouts, large graphs and patterns.

use std::fmt::Write;
use std::sync::Arc;

use expect_test::expect;
use graphlet_analysis::{Analysis, MemoryFiles};
use graphlet_engine::view::{Layout, Request, Scene, Viewer};
use serde_json::{Value, json};

use crate::support::{host, run};

const MODEL: &str = "//- m.gm
node class Town { name:string; } node class City extends Town; node class Land; node class Secret;
edge class road { km:int; } edge class holds; undirected edge class twin;
";

const STYLED: &str = r#"new graph m.gm
new l:Land($=l)
new a:Town($=a, name="A")
new b:City($=b, name="B")
new s:Secret($=s)
new l -:holds($=ha)-> a
new l -:holds($=hb)-> b
new a -:road($=r, km=7)-> b
new a -:twin($=t)- b
new a -:road-> s
dump set node Town color black
dump set node only Town shape rhomb
dump set node City labels "Big city"
dump set edge road linestyle dashed
dump set edge road color red
dump set edge twin labels off
dump add node Town infotag name
dump add edge road shortinfotag km
dump add node Secret exclude
dump add node Land group by hidden outgoing holds
"#;

fn dumped(script: &str, file: &str) -> String {
    let host = host(&format!("{script}\ndump graph {file}\n{MODEL}"));
    run(&host).unwrap();
    String::from_utf8(host.file(file).unwrap()).unwrap()
}

/// The drawings that a script's page holds.
fn drawings(script: &str) -> Vec<Value> {
    let page = dumped(script, "g.html");
    let data = page.split("id=\"drawings\">").nth(1).unwrap().split("</script>").next();
    serde_json::from_str(data.unwrap()).unwrap()
}

/// The left, top, right and bottom of a node that is a box.
fn box_of(drawing: &Value, name: &str) -> [f64; 4] {
    let element = drawing["elements"].as_array().unwrap().iter().find(|it| it["name"] == name);
    let start = format!("<g data-id={}", element.unwrap()["id"]);
    let shape = drawing["svg"].as_str().unwrap().split(&start).nth(1).unwrap();
    let number = |key| {
        shape
            .split(&format!(" {key}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    [number("x"), number("y"), number("x") + number("width"), number("y") + number("height")]
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

fn encloses(outer: [f64; 4], inner: [f64; 4]) -> bool {
    outer[0] < inner[0] && outer[1] < inner[1] && outer[2] > inner[2] && outer[3] > inner[3]
}

#[test]
fn dot_and_vcg_have_the_styles_of_the_script() {
    expect![[r##"
        digraph "DefaultGraph" {
          subgraph cluster_n2 {
          n2 [label="l:Land", shape=box];
          n0 [label="a:Town\nname=A", tooltip="name = A", shape=diamond, fillcolor="#000000", fontcolor="#ffffff", style=filled];
          n1 [label="Big city\nname=B", tooltip="name = B", shape=box, fillcolor="#000000", fontcolor="#ffffff", style=filled];
          }
          n0 -> n1 [label="r:road\n7", tooltip="km = 7", color="#e8382f", style=dashed];
          n0 -> n1 [label="", dir=none];
        }
    "##]].assert_eq(&dumped(STYLED, "g.dot"));
    expect![[r#"
        graph: {
          title: "DefaultGraph"
          display_edge_labels: yes
          orientation: top_to_bottom
          graph: { title: "n2" label: "l:Land" status: clustered
          node: { title: "n0" label: "a:Town\nname=A" info1: "name = A" color: black textcolor: white shape: rhomb }
          node: { title: "n1" label: "Big city\nname=B" info1: "name = B" color: black textcolor: white shape: box }
          }
          edge: { sourcename: "n0" targetname: "n1" label: "r:road\n7" info1: "km = 7" color: red linestyle: dashed }
          edge: { sourcename: "n0" targetname: "n1" label: "" arrowstyle: none }
        }
    "#]].assert_eq(&dumped(STYLED, "g.vcg"));
}

#[test]
fn a_page_has_the_styles_and_the_details() {
    let drawing = drawings(STYLED).remove(0);
    let svg = drawing["svg"].as_str().unwrap();
    assert_eq!(drawing["status"], "3 nodes and 4 edges");
    assert!(encloses(box_of(&drawing, "l"), box_of(&drawing, "b")));
    for part in
        ["<polygon points", "fill=\"#000000\"", "stroke-dasharray", ">Big city<", ">name=B<", ">7<"]
    {
        assert!(svg.contains(part), "{part} is not in {svg}");
    }
    assert!(!svg.contains("Secret") && !svg.contains("holds") && !svg.contains("twin"));
    let details =
        drawing["elements"].as_array().unwrap().iter().find(|it| it["name"] == "r").unwrap();
    assert_eq!(details["attributes"], json!([["km", "7"]]));
    assert_eq!(details["declaration"], json!({ "path": "m.gm", "line": 2 }));
    assert!(!dumped(&format!("{STYLED}dump reset"), "g.dot").contains("fillcolor"));
}

#[test]
fn names_and_values_stay_text() {
    let script = r#"new graph m.gm
        new :Town($='</script><b>"', name='"];x[\N &lt; /* script */')
        dump add node Town infotag name"#;
    let page = dumped(script, "g.html");
    assert_eq!((page.matches("</script>").count(), page.matches("<b>").count()), (2, 0));
    assert!(
        drawings(script)[0]["svg"]
            .as_str()
            .unwrap()
            .contains(">&lt;/script&gt;&lt;b&gt;&quot;:Town<")
    );
    assert!(page.contains("default-src 'none'") && !page.contains("unsafe"));
    expect![[r#"
        digraph "DefaultGraph" {
          n0 [label="</script><b>\":Town\nname=\"];x[\\N &amp;lt; /* script */", tooltip="name = \"];x[\\\\N &amp;lt; /* script */", shape=box];
        }
        graph: {
          title: "DefaultGraph"
          display_edge_labels: yes
          orientation: top_to_bottom
          node: { title: "n0" label: "</script><b>\":Town\nname=\"];x[\\N &lt; /* script */" info1: "name = \"];x[\\N &lt; /* script */" shape: box }
        }
    "#]].assert_eq(&(dumped(script, "g.dot") + &dumped(script, "g.vcg")));
}

#[test]
fn in_every_layout_nodes_lie_apart_and_inside_their_groups() {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..36 {
        let (count, layout) =
            (random.usize(1..14), ["Hierarchic", "Organic", "Circular"][round % 3]);
        let mut script = format!(
            "new graph m.gm\ndebug set layout {layout}\ndump add node Town group by outgoing holds\n"
        );
        let mut groups = vec![None; count];
        for (node, group) in groups.iter_mut().enumerate() {
            writeln!(script, "new n{node}:Town($=n{node})").unwrap();
            if node > 0 && random.u8(..3) == 0 {
                let group = group.insert(random.usize(..node));
                writeln!(script, "new n{group} -:holds-> n{node}").unwrap();
            }
        }
        for _ in 0..random.usize(..count * 3) {
            writeln!(script, "new n{} -:road-> n{}", random.usize(..count), random.usize(..count))
                .unwrap();
        }
        let drawing = drawings(&script).remove(0);
        assert!(!drawing["svg"].as_str().unwrap().contains("NaN"), "{script}");
        let boxes: Vec<_> = (0..count).map(|node| box_of(&drawing, &format!("n{node}"))).collect();
        for (node, group) in groups.iter().enumerate() {
            assert!(group.is_none_or(|group| encloses(boxes[group], boxes[node])), "{script}");
            let mut siblings = (0..node).filter(|&other| groups[other] == *group);
            assert!(siblings.all(|other| !overlap(boxes[node], boxes[other])), "{script}");
        }
    }
}

#[test]
fn groups_that_would_hold_each_other_still_form_a_tree() {
    let script = "new graph m.gm
        new a:Town($=a)
        new b:Town($=b)
        new a -:holds-> b
        new b -:holds-> a
        new a -:holds-> a
        dump add node Town group by hidden outgoing holds";
    let drawing = drawings(script).remove(0);
    assert!(encloses(box_of(&drawing, "a"), box_of(&drawing, "b")));
    assert_eq!(drawing["svg"].as_str().unwrap().matches("class=\"edge\"").count(), 2);
}

#[test]
fn a_page_of_a_large_graph_shows_more_in_stages() {
    let script = "new graph r.grg
        debug set layout Circular
        exec (::n)=start ;> (::n)=extend(::n)[1499]
        dump graph g.html
        //- r.grg
        rule start:(Node) { modify { n:Node; return (n); } }
        rule extend(n:Node):(Node) { modify { n --> m:Node; return (m); } }
        //- unused.grs";
    let statuses: Vec<_> = drawings(script).iter().map(|it| it["status"].to_string()).collect();
    expect![[r#"
        "60 nodes and 59 edges shown, 1,440 nodes and 1,440 edges hidden"
        "120 nodes and 119 edges shown, 1,380 nodes and 1,380 edges hidden"
        "240 nodes and 239 edges shown, 1,260 nodes and 1,260 edges hidden""#]]
    .assert_eq(&statuses.join("\n"));
}

fn pattern(rules: &str) -> Scene {
    let (files, first) = MemoryFiles::from_fixture(&format!("using m;\n{rules}\n{MODEL}"));
    let compiled = Analysis::new(Arc::new(files)).compile(&[first]).unwrap();
    Scene::of_pattern(&compiled.program, "r").unwrap()
}

fn answer(viewer: &mut Viewer, request: Request) -> Value {
    json!(viewer.answer(request))
}

#[test]
fn a_pattern_marks_what_its_rule_does() {
    let mut viewer = Viewer::default();
    viewer.add(pattern(
        "pattern Big(t:Town) {}
        rule r {
            a:Town -old:road-> b:Town -gone:road-> c:Town; :Big(a);
            if { old.km >  3; }
            negative { b -:twin- a; }
            independent { a <-:holds- l:Land; }
            iterated { b -:road->; modify {} }
            modify { delete(c); city:City<b>; a -new:road-> :Secret; }
        }",
    ));
    let drawing = answer(&mut viewer, Request::Draw);
    let mut lines = format!("{}\n", drawing["caption"]);
    for element in drawing["elements"].as_array().unwrap() {
        let [name, class, mark] =
            ["name", "class", "mark"].map(|key| element[key].as_str().unwrap());
        let notes =
            element["attributes"].as_array().unwrap().iter().map(|pair| pair[1].as_str().unwrap());
        writeln!(lines, "{mark} {name}:{class} {}", notes.collect::<String>()).unwrap();
    }
    expect![[r#"
        "if old.km > 3"
        kept a:Town
        retyped b:Town becomes city:City
        deleted c:Town
        kept :
        required independent:
        required l:Land
        kept iterated:
        kept :
        created :Secret
        kept old:road
        deleted gone:road
        kept :
        forbidden :twin in negative
        required :holds
        kept :road
        created new:road
    "#]]
    .assert_eq(&lines.replace(" \n", "\n"));
}

#[test]
fn nodes_keep_their_places_from_one_step_to_the_next() {
    let mut viewer = Viewer::default();
    viewer.advance(pattern("test r { a:Town -x:road-> b:Town -y:road-> c:Town; }"));
    let before = answer(&mut viewer, Request::Draw);
    viewer.advance(pattern("test r { d:Town -z:road-> c:Town -x:road-> a:Town; }"));
    let after = answer(&mut viewer, Request::Draw);
    for name in ["a", "c"] {
        assert_eq!(box_of(&before, name), box_of(&after, name));
        assert!(!overlap(box_of(&after, name), box_of(&after, "d")));
    }
    let tidied = answer(&mut viewer, Request::LayOut { layout: Layout::Hierarchic });
    assert!(box_of(&tidied, "c")[1] < box_of(&tidied, "a")[1]);
}

#[test]
fn a_long_value_and_a_last_backslash_stay_readable() {
    let script = format!("new graph m.gm\nnew :Town(name='{}')", "ab".repeat(10_000));
    let dot = dumped(&script, "g.dot");
    assert!(dot.split('"').all(|part| part.len() < 16_000), "Graphviz reads no longer string");
    assert_eq!(dot.replace("\" + \"", "").matches("ab").count(), 10_001);
    let vcg = dumped("new graph m.gm\nnew :Town(name='a\\\\')", "g.vcg");
    assert!(vcg.contains(r#"info1: "name = a\\\\ ""#), "{vcg}");
}
