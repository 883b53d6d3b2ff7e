//! The shell's own commands.

use expect_test::{Expect, expect};
use graphlet_engine::{Flow, Host, Shell};

use crate::support::{host, run, transcript};

pub(crate) const MAP: &str = r#"
    //- map.gm
    enum Size { small, large }
    node class Place { name:string; }
    node class City extends Place { size:Size; people:int = 1; stops:array<string>; }
    edge class Road connect City[1:*] --> City[0:1] { length:double; }
    //- map.grg
    #using "map.gm"
    rule grow(c:City) : (int) { modify { eval { c.people = c.people + 1; } return(c.people); } }
    rule raze { c:City; modify { delete(c); emit("razed\n"); } }
"#;

#[track_caller]
fn check(script: &str, expected: Expect) {
    expected.assert_eq(&transcript(&format!("{script}\n{MAP}")));
}

#[test]
fn elements_are_created_changed_and_shown() {
    check(
        r#"
        new graph map
        new a:City($=Oslo, size=large, stops=array<string>["a\b"])
        new b:Place(name="B")
        new a -r:Road(length=2)-> b
        a.stops.add("c")
        a.stops[0] = "z"
        a.stops.add("first", 0)
        a.stops.rem()
        show node a
        retype b<City>
        show var b
        show b.name
        redirect r target a
        show edge r
        delete node b
        show nodes
        show num edges only Road
        node type a is a
        "#,
        expect![[r#"
            All attributes for Node "Oslo" of type "City":
             - Place::name = 
             - City::size = large
             - City::people = 1
             - City::stops = [first,z]
            The value of variable "b" of type City is: "$0"
            The value of attribute "name" is: "B".
            All attributes for Edge "$1" of type "Road":
             - Road::length = 2
            name                 type
            Oslo                 City
            Number of edges of the type "Road": 1
            node type City is a City: yes
        "#]],
    );
}

#[test]
fn a_variable_has_the_type_that_its_value_is_spelt_in() {
    let values =
        ["1", "1L", "-2y", "1.5f", "1e3", "true", "'x'", "Size::large", "map<Size,Road>{}"];
    let script = values.map(|value| format!("v = {value}\nshow var ::v\n")).concat();
    check(
        &format!("new graph map\n{script}"),
        expect![[r#"
        The value of variable "v" of type int is: "1"
        The value of variable "v" of type long is: "1"
        The value of variable "v" of type byte is: "-2"
        The value of variable "v" of type float is: "1.5f"
        The value of variable "v" of type double is: "1000"
        The value of variable "v" of type boolean is: "True"
        The value of variable "v" of type string is: "x"
        The value of variable "v" of type Size is: "large"
        The value of variable "v" of type map<ENUM_Size,IRoad> is: "{}"
    "#]],
    );
}

#[test]
fn the_model_and_the_rules_can_be_listed() {
    check(
        "new graph map
        show node types
        show node super types City
        show edge sub types Road
        show node attributes only City
        show actions",
        expect![[r#"
            node types:
             - "Node"
             - "Place"
             - "City"
            Super types of node type "City":
             - "Node"
             - "Place"
            The available attributes for node type only "City":
             - kind                     type::attribute
             - Size                     City::size
             - int                      City::people
             - array<string>            City::stops
            Actions:
             - grow(City) : (Int32)
             - raze
        "#]],
    );
}

#[test]
fn sequences_print_their_results_and_counts() {
    check(
        "new graph map
        new c:City
        def twice(c:City) { grow(c)[2] }
        exec twice(::c)
        eval ::c.people
        exec raze*
        exec raze",
        expect![[r#"
            Executing Graph Rewrite Sequence done with result: True
             - 2 matches found
             - 2 rewrites performed
            Evaluating Sequence Expression done with result: 3
             - 0 matches found
            razed
            Executing Graph Rewrite Sequence done with result: True
             - 1 matches found
             - 1 rewrites performed
            Executing Graph Rewrite Sequence done with result: False
             - 0 matches found
             - 0 rewrites performed
        "#]],
    );
}

#[test]
fn branches_nest() {
    check(
        r#"
        if 1 > 2
        if true
        echo "no"
        else
        not even a command
        endif
        else
        echo "yes\n\tindented"
        endif
        "#,
        expect![[r#"
            yes
            	indented
        "#]],
    );
}

#[test]
fn each_graph_keeps_its_elements_and_variables() {
    check(
        "new graph map First
        new c:City
        new graph map.gm Second
        c = 2
        show graphs
        select graph First
        show var c
        delete graph First
        select graph 0
        show var c
        select actions map.grg
        exec raze
        delete graph
        new :City",
        expect![[r#"
            Graphs:
             - "First" (0)
             - "Second" (1)
            The value of variable "c" of type City is: "$0"
            The value of variable "c" of type int is: "2"
            Executing Graph Rewrite Sequence done with result: False
             - 0 matches found
             - 0 rewrites performed
            error: main.grs:14: this command needs a graph; create one first with `new graph` or `import`
        "#]],
    );
}

#[test]
fn a_script_goes_on_after_a_failed_show_but_not_after_a_failed_edit() {
    let host = host(&format!(
        "new graph map\nshow var x\nshow num nodes Town\necho on\nx.name = 1\necho never\n{MAP}"
    ));
    let error = run(&host).unwrap_err();
    assert_eq!(error.to_string(), "main.grs:5: the variable `x` is not set");
    assert_eq!(host.printed(), "on\n");
    expect![[r#"
        Warning: main.grs:2: the variable `x` is not set
        Warning: main.grs:3: unknown node class `Town`
    "#]]
    .assert_eq(&host.reported());
}

#[test]
fn validation_names_each_violation() {
    let host = host(&format!(
        "new graph map
        new a:City($=a) ;; new b:City($=b) ;; new p:Place($=p)
        new a -:Road-> b ;; new b -:Road-> a ;; new p -:Road($=r)-> a ;; new p -:Edge($=e)-> p
        validate
        validate exec raze*
        show num nodes
        new a -:Road-> b
        validate strict only specified
        validate exitonfailure strict
        {MAP}"
    ));
    assert_eq!(run(&host).unwrap_err().to_string(), "main.grs:9: the graph is not valid");
    expect![[r#"
        The graph is valid.
        razed
        razed
        The graph is valid with respect to the given sequence.
        Number of nodes compatible to type "Node": 3
        "$2","$0"
        "$2","$0"
        main.grs:8: The graph is NOT valid.
          City "b" has 2 Road edges from City nodes, and needs at most 1
          no connection assertion allows Road "r" from Place "p" to City "a"
        main.grs:9: The graph is NOT valid.
          no connection assertion allows Edge "e" from Place "p" to Place "p"
          City "b" has 2 Road edges from City nodes, and needs at most 1
          no connection assertion allows Road "r" from Place "p" to City "a"
    "#]]
    .assert_eq(&(host.printed() + &host.reported()));
}

#[test]
fn an_error_in_the_rules_is_named_by_its_own_place() {
    check(
        "new graph bad\n//- bad.grg\n\nrule r { :Nod; modify {} }",
        expect![[r#"
        error: bad.grg:2: unknown node class `Nod`; did you mean `Node`?
    "#]],
    );
    check(
        "\nnew graph mpa",
        expect![[r#"
            error: main.grs:1: cannot find `mpa.grg` or `mpa.gm`; did you mean `map.grg`?
        "#]],
    );
    check(
        "include main.grs",
        expect![[r#"
        error: main.grs:1: `main.grs` includes itself more than 64 deep
    "#]],
    );
}

#[test]
fn a_run_can_stop_at_a_line_and_go_on_with_commands() {
    let host = host(&format!("new graph map\nnew :City\nnew :City\nquit\n{MAP}"));
    let mut shell = Shell::new(host.clone());
    assert_eq!(shell.run_script_to("main", 2).unwrap(), Flow::Continue);
    assert_eq!(shell.run_commands("show num nodes ;; quit ;; echo never").unwrap(), Flow::Quit);
    assert_eq!(host.printed(), "Number of nodes compatible to type \"Node\": 1\n");
}

#[test]
fn paths_start_at_the_working_folder_and_then_at_the_script() {
    let host = host(
        r"include Sub\run.grs
        //- sub/run.grs
        new graph model
        cd sub
        export out.grs
        //- sub/model.gm",
    );
    run(&host).unwrap();
    assert!(host.file("sub/out.grs").is_some());
}

#[test]
fn with_no_working_folder_the_one_that_has_the_rules_serves() {
    let host =
        host("//- top/sub/run.grs\nnew graph sub/model\nexport sub/out.grs\n//- top/sub/model.gm");
    let mut shell = Shell::new(host.clone());
    shell.search_up_to(Some("top".as_ref()));
    shell.run_script("top/sub/run.grs").unwrap();
    assert!(host.file("top/sub/out.grs").is_some());
}

#[test]
fn a_stopped_run_keeps_the_graph() {
    let host = host(MAP);
    let mut shell = Shell::new(host.clone());
    shell.run_commands("new graph map ;; new :City").unwrap();
    host.cancellation().cancel();
    assert!(shell.run_commands("exec true*").unwrap_err().is_cancellation());
    host.cancellation().reset();
    shell.run_commands("show num nodes").unwrap();
    assert_eq!(host.printed(), "Number of nodes compatible to type \"Node\": 1\n");
}

#[test]
fn help_explains_a_command() {
    check(
        "help randomseed\nhelp nothing",
        expect![[r#"
        randomseed (time|<number>)
            Seeds the random choices, so that runs repeat.
        error: main.grs:2: no command starts with `nothing`
    "#]],
    );
}
