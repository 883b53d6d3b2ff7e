use std::fmt::Write;
use std::sync::Arc;

use expect_test::{Expect, expect, expect_file};

use super::{Context, Form, complete};
use crate::{Analysis, MemoryFiles};

const PROJECT: &str = r#"
//- map.gm
enum Size { small, large }
abstract node class Place { name:string; }
node class City extends Place { size:Size; people:int; tags:set<string>; }
edge class Road { length:double; }
//- map.grg
#using "map.gm"
rule grow(c:City) { modify { eval { c.people = c.people + 1; } } }
test growing { :City; }
"#;

#[track_caller]
fn check(script: &str, expected: Expect) {
    let script: String =
        script.trim_start().lines().flat_map(|it| [it.trim_start(), "\n"]).collect();
    let (files, main) = MemoryFiles::from_fixture(&format!("//- main.grs\n{script}{PROJECT}"));
    let analysis = Analysis::new(Arc::new(files));
    let mut report = String::new();
    for found in analysis.check(&main).unwrap() {
        let text = analysis.text(&found.path).unwrap().unwrap();
        let (severity, marked) = (found.severity.name(), &text[found.range]);
        let hint = found.hint.map_or(String::new(), |hint| format!(" ({hint})"));
        writeln!(report, "{severity} at `{marked}`: {}{hint}", found.message).unwrap();
    }
    expected.assert_eq(&report);
}

#[test]
fn sound_commands_give_no_finding() {
    check(
        r#"
        new graph map "My map" # a comment
        new a:City($="A", size=large, people=0x10, tags=set<string>{"old"}) ;; new b:City
        new a -r:Road(length=\
            1.5e3)-> b
        new @(A)<-:Road-b
        new a -- b
        a.tags.add("new")
        count = a.people
        dump add node City group by hidden outgoing only Road with Place
        debug on set attributes only City break if this.people > 3
        debug on match grow continue
        def twice(c:City) { grow(c) && grow(c) }
        exec twice(::a) ;> growing
        validate exitonfailure strict only specified
        select actions lgsp-mapActions.dll
        "#,
        expect![""],
    );
}

#[test]
fn a_malformed_command_says_what_was_expected() {
    check(
        r#"
        new graph map
        exprot a.grs
        dump set node City colour red
        silence
        new a -:Road> b
        echo "open
        record a.grs now
        export a.txt
        endif
        "#,
        expect![[r#"
            error at `exprot`: expected a command, found `exprot` (did you mean `export`?)
            error at `colour`: expected `bordercolor`, `color`, `labels`, `linestyle`, `shape`, `textcolor` or `thickness`, found `colour` (did you mean `color`?)
            error at ``: expected `exec`, `off` or `on`, found the end of the command
            error at `>`: expected `->` or `-`, found `>`
            error at `"`: expected a text, found a quote that is not closed (write `echo <text>`)
            error at `now`: expected `start`, `stop` or the end of the command, found `now` (write `record <file> [start|stop]`)
            error at `a.txt`: expected a file that ends in `.grs`, `.grsi`, `.gxl`, `.xmi` or `.grg`
            error at `endif`: `endif` has no `if` before it
        "#]],
    );
}

#[test]
fn names_and_values_are_checked_against_the_model() {
    check(
        r#"
        new graph map
        new :Cty
        new :Road
        new :Place
        new :City(peple=1)
        new :City(people=3000000000)
        new :City(size=Size::lage)
        new :City(tags=array<string>[])
        dump set node City color grean
        custom actions explain gro
        show num nodes Town
        exec shrink
        "#,
        expect![[r#"
            error at `Cty`: unknown node class `Cty` (did you mean `City`?)
            error at `Road`: `Road` is an edge class, not a node class
            error at `Place`: `Place` is abstract, so nothing can have this class
            error at `peple`: `City` has no attribute `peple` (did you mean `people`?)
            error at `3000000000`: expected a value of type `int`, found `3000000000`
            error at `Size::lage`: `Size` has no item `Size::lage` (did you mean `Size::large`?)
            error at `array<string>[]`: expected a value of type `set<string>`, found `array<string>[]`
            error at `grean`: unknown color `grean` (did you mean `green`?)
            error at `gro`: unknown rule `gro` (did you mean `grow`?)
            warning at `Town`: unknown node class `Town`
            error at `shrink`: unknown rule or sequence `shrink`
        "#]],
    );
}

#[test]
fn each_line_is_checked_against_the_graph_in_force() {
    check(
        r#"
        new graph map First
        def step { growing }
        new graph other.gm
        new :Tree
        new :City
        select graph First
        exec step
        def step(i:int) { true }
        //- other.gm
        node class Tree;
        "#,
        expect![[r#"
            error at `City`: unknown node class `City`
            error at `step`: `step` is defined already, with other parameters or results
        "#]],
    );
}

#[test]
fn one_missing_file_is_one_error() {
    check(
        "new graph mpa.grg\nnew :City\nexec grow",
        expect![[r#"
        error at `mpa.grg`: cannot find `mpa.grg` (did you mean `map.grg`?)
    "#]],
    );
    check(
        "new :City\nexec grow",
        expect![[r#"
        error at `new :City`: this command needs a graph (create one first with `new graph` or `import`)
    "#]],
    );
}

#[test]
fn what_only_a_run_can_know_is_not_reported() {
    check(
        r#"
        new graph map
        export later.grs
        import later.grs
        new :Anything
        !make part.grsi
        include part.grsi
        quit
        this never runs
        "#,
        expect![""],
    );
}

#[test]
fn includes_are_followed_but_not_in_circles() {
    check(
        r#"
        new graph map
        include Parts\Cities.grsi
        //- parts/cities.grsi
        new :Village
        include cities.grsi
        "#,
        expect![[r#"
            error at `Village`: unknown node class `Village`
            error at `cities.grsi`: `cities.grsi` includes itself
        "#]],
    );
}

#[test]
fn completion_knows_its_place() {
    let (files, _) = MemoryFiles::from_fixture(PROJECT);
    let context = Context::new(Analysis::new(Arc::new(files)).compile(&["/map.grg"]).unwrap());
    let mut report = String::new();
    for typed in [
        "re",
        "show num ",
        "new a:",
        "new a -:R",
        "new :City(p",
        "new :City(size=",
        "dump set node City shape c",
        "exec true ;> gro",
        "show var ",
        "include parts/c",
    ] {
        let list = |folder: &str| vec![format!("child-of-{}", folder.len()).into()];
        let (start, words) = complete(typed, typed.len(), Some(&context), &["oslo"], &list);
        writeln!(report, "{}|{}", &typed[..start], words.join(" ")).unwrap();
    }
    assert_eq!(complete("new gr", 6, None, &[], &|_| Vec::new()), (4, vec!["graph".to_owned()]));
    expect![[r#"
        |record recordflush redirect replay retype
        show num |edges nodes
        new a:|City Node Place
        new a -:|Road
        new :City(|people
        new :City(size=|large small
        dump set node City shape |circle
        exec true ;> |grow growing
        show var |oslo
        include parts/|child-of-6
    "#]]
    .assert_eq(&report);
}

#[test]
fn the_page_of_commands_is_up_to_date() {
    let mut page = "# Shell commands\n\n\
        <!-- Generated from the command table: UPDATE_EXPECT=1 cargo test -p graphlet-analysis -->\n\n\
        A line end or `;;` ends a command, a backslash continues it on the next line, and `#` starts a comment. \
        In the usage lines, brackets mark what is optional, `|` alternatives, and `<...>` arguments. \
        An element is a variable or `@(\"name\")`, and an object a variable or `@@(\"%1\")`.\n"
        .to_owned();
    for (topic, forms) in Form::by_topic() {
        writeln!(page, "\n## {topic}\n").unwrap();
        for form in forms {
            writeln!(page, "- `{}`\\\n  {}", form.usage, form.summary).unwrap();
        }
    }
    expect_file!["../../../docs/shell-commands.md"].assert_eq(&page);
}
