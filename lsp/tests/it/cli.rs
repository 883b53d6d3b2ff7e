//! The command line, through the real binary in a scratch folder.

use expect_test::expect;

use crate::folder::Folder;

const MODEL: (&str, &str) = ("m.gm", "node class City { tags:set<int>; }");

#[test]
fn a_new_project_is_clean_and_runs_and_is_never_overwritten() {
    let folder = Folder::with(&[]);
    let new = folder.graphlet(&["new", "my project"]);
    assert!(new.status == 0 && new.errors.contains("graphlet run \"my project"), "{}", new.errors);
    assert_eq!(
        folder.graphlet(&["check", "my project"]).out,
        "Checked 3 files: 0 errors, 0 warnings\n"
    );
    folder.graphlet(&["fmt", "--check", "my project"]).success();
    let run = folder.graphlet(&["run", "my project/main"]);
    assert_eq!((run.status, &*run.errors), (0, ""));
    assert!(
        run.out.starts_with("Ada meets Cy\n") && run.out.ends_with("\"Knows\": 3\n"),
        "{}",
        run.out
    );
    assert_eq!(folder.graphlet(&["new", "my project"]).status, 1);
}

#[test]
fn check_shows_the_source_and_ends_with_a_count() {
    let folder = Folder::with(&[MODEL, ("main.grs", "new graph m\nnew é:Citty\n")]);
    let run = folder.graphlet(&["check", "."]);
    assert_eq!(run.status, 1);
    expect![[r#"
        [unknown-argument] Error: unknown node class `Citty`
           ╭─[ main.grs:2:7 ]
           │
         2 │ new é:Citty
           │       ──┬──  
           │         ╰──── here
           │ 
           │ Help: did you mean `City`?
        ───╯
        Checked 2 files: 1 error, 0 warnings
    "#]]
    .assert_eq(&run.out);
    expect![[r#"
        {"file":"main.grs","line":2,"column":7,"end_line":2,"end_column":12,"severity":"error","code":"unknown-argument","message":"unknown node class `Citty`"}
    "#]].assert_eq(&folder.graphlet(&["check", "--format", "json", "main.grs"]).out);
}

#[test]
fn a_fault_gives_status_1_and_its_calls_and_keeps_what_was_emitted() {
    let rules = "function half(var n:int):int {\n    return(1 / n);\n}\n";
    let script = "new graph r\nredirect emit out.txt\nexec { emit(\"so far\"); emit(half(0)) }\n";
    let folder = Folder::with(&[("r.grg", rules), ("main.grs", script)]);
    let run = folder.graphlet(&["run", "-N", "main.grs"]);
    assert_eq!((run.status, &*run.out, &*folder.read("out.txt")), (1, "", "so far"));
    expect![[r#"
        Error: division by zero
           ╭─[ r.grg:2:12 ]
           │
         2 │     return(1 / n);
           │            ──┬──  
           │              ╰──── here
        ───╯
          in the call of half at r.grg:2
          called at main.grs:3
    "#]]
    .assert_eq(&run.errors);
}

#[test]
fn grshell_arguments_are_understood() {
    let folder = Folder::with(&[MODEL, ("a.grs", "echo a"), ("b.grs", "echo b\nquit")]);
    let commands = "new graph m ;; eval 1 + 1 #§ ;; echo c";
    let run = folder.graphlet(&["run", "-N", "-SI", "-C", commands, "a", "b.grs", "a"]);
    assert!(
        run.out.ends_with("result: 2\n - 0 matches found\nc\na\nb\n"),
        "{}{}",
        run.out,
        run.errors
    );
    assert_eq!(run.errors, "Entering a.grs\nLeaving a.grs\nEntering b.grs\nLeaving b.grs\n");
}

#[test]
fn piped_commands_run_up_to_their_first_error() {
    let run = Folder::with(&[]).piped(&["run"], "echo \\\n one\nnonsense\necho two\n");
    assert_eq!((run.status, &*run.out), (1, "one\n"));
}

#[test]
fn wrong_usage_is_status_2_and_a_missing_file_status_1() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.graphlet(&["run", "--fast"]).status, 2);
    assert_eq!(folder.graphlet(&["check"]).status, 2);
    for command in ["run", "check", "model"] {
        let run = folder.graphlet(&[command, "absent.ecore"]);
        assert!(
            run.status == 1 && run.errors.contains("absent.ecore"),
            "{command}: {}",
            run.errors
        );
    }
}

#[test]
fn an_export_that_fails_leaves_the_old_file_and_no_other() {
    let folder = Folder::with(&[MODEL, ("old.gxl", "old")]);
    assert_eq!(folder.graphlet(&["run", "-C", "new graph m ;; export old.gxl"]).status, 1);
    assert_eq!(folder.graphlet(&["run", "-C", "new graph m ;; export absent/a.grs"]).status, 1);
    assert_eq!(folder.read("old.gxl"), "old");
    assert_eq!(folder.names(), ["m.gm", "old.gxl"]);
}

#[test]
fn a_recording_that_is_not_stopped_is_whole_at_the_end() {
    let folder = Folder::with(&[MODEL]);
    folder.graphlet(&["run", "-C", "new graph m ;; record r.grs.gz ;; new :City"]);
    let run = folder.graphlet(&["run", "-C", "import r.grs.gz"]);
    assert!(
        run.out.starts_with("Number of nodes compatible to type \"Node\": 1\n"),
        "{}",
        run.errors
    );
}

#[test]
fn a_metamodel_prints_in_either_spelling() {
    let ecore = r#"<ecore:EPackage xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore"
        xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="shop">
        <eClassifiers xsi:type="ecore:EClass" name="Item"/></ecore:EPackage>"#;
    let folder = Folder::with(&[("shop.ecore", ecore)]);
    assert!(folder.graphlet(&["model", "shop.ecore"]).out.contains("node class _Item"));
    assert!(
        folder
            .graphlet(&["model", "--names", "flat", "shop.ecore"])
            .out
            .contains("node class shop_Item")
    );
}

#[test]
fn version_and_completions_follow_convention() {
    let folder = Folder::with(&[]);
    assert_eq!(
        folder.graphlet(&["--version"]).out,
        concat!("graphlet ", env!("CARGO_PKG_VERSION"), "\n")
    );
    assert!(folder.graphlet(&["completions", "bash"]).out.contains("--show-includes"));
}

#[test]
fn debug_exec_steps_by_key_unless_nobody_attends() {
    let rules = "rule add { modify { .; } }\ntest one { n:Node; }";
    let script = "new graph r\ndebug exec add && ::k = 2 && one\nexec add";
    let folder = Folder::with(&[("r.grg", rules), ("s.grs", script)]);
    let unattended = folder.piped(&["run", "-N", "s.grs"], "a\n");
    assert_eq!((unattended.status, &*unattended.errors), (0, ""));
    let stepped = folder.piped(&["run", "s.grs"], "s\nn\nv\nt\nr\n");
    assert_eq!(stepped.out.matches("True").count(), 2);
    expect![[r#"
        Keys, each with Enter: (s)tep, (d)etailed step, (n)ext match, (r)un, (a)bort, (?) all
        s.grs:2: in sequence
          debug exec add && ::k = 2 && one
                     ^^^
        (debug) s.grs:2: in sequence
          debug exec add && ::k = 2 && one
                            ^^^^^^^
        (debug) r.grg:2: in rule one
          test one { n:Node; }
          ^^^^^^^^
        one has matched
          n = $0:Node
        (debug)   n = $0:Node
          ::k = 2
        (debug) r.grg:2: in rule one
          test one { n:Node; }
          ^^^^^^^^
        s.grs:2: in sequence
          debug exec add && ::k = 2 && one
                                       ^^^
        s.grs:2: in script s.grs
          debug exec add && ::k = 2 && one
          ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        (debug) "#]]
    .assert_eq(&stepped.errors);
    assert_eq!(folder.piped(&["run", "s.grs"], "a\n").status, 130);
}
