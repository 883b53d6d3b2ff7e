//! Each limit of `docs/limits.md`, from both sides. On Linux, memory and time are capped.

use std::fs::File;

use crate::folder::{Folder, Run};

/// In kilobytes of address space, and seconds of processor time.
const CAPS: &str = "ulimit -v 2000000; ulimit -t 60";

const CHECK: &[&str] = &["check", "main.grs"];
const RUN: &[&str] = &["run", "-N", "main.grs"];
const FMT: &[&str] = &["fmt", "."];

/// A number of terms or rules that is ordinary.
const MANY: usize = 3000;

impl Folder {
    fn capped(&self, arguments: &[&str]) -> Run {
        match cfg!(target_os = "linux") {
            true => Run::of(&mut self.restricted(CAPS, arguments), ""),
            false => self.graphlet(arguments),
        }
    }

    /// What a run prints, if the checker has no error either.
    #[track_caller]
    fn accepted(&self) -> String {
        self.capped(CHECK).success();
        self.capped(RUN).success()
    }

    #[track_caller]
    fn refused(&self, words: &[&str]) {
        self.capped(CHECK).fails_with(words);
        self.capped(RUN).fails_with(words);
    }

    /// A file of zeros, which takes no room on most disks.
    fn write_hollow(&self, name: &str, bytes: u64) {
        File::create(self.path().join(name)).unwrap().set_len(bytes).unwrap();
    }
}

fn project(rules: &str, commands: &str) -> Folder {
    Folder::with(&[("r.grg", rules), ("main.grs", &format!("new graph r\n{commands}\n"))])
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inner + &close.repeat(depth)
}

/// Rules and commands with a long sum and a long sequence, which emit `3000 3000`.
pub(crate) fn long_chains() -> (String, String) {
    let sum = vec!["n"; MANY].join("+");
    let names: Vec<_> = (0..MANY).map(|number| format!("r{number}")).collect();
    let rules: String =
        names.iter().map(|name| format!("rule {name} {{ modify {{ :Node; }} }}\n")).collect();
    let rules = format!("function sum(var n:int):int {{ return({sum}); }}\n{rules}");
    (rules, format!("exec {} ;> {{ emit(sum(1), \" \", countNodes()) }}", names.join(" && ")))
}

#[test]
fn a_long_sum_and_a_long_sequence_are_ordinary() {
    let (rules, commands) = long_chains();
    let folder = project(&rules, &commands);
    folder.capped(FMT).success();
    assert!(folder.read("r.grg").contains("n + n"));
    assert!(folder.accepted().starts_with("3000 3000"));
}

#[test]
fn nesting_ends_at_256() {
    let rule = "rule r { modify { emit(1); } }";
    let kinds: [(&str, &dyn Fn(usize) -> Folder); 4] = [
        ("r.grg:1", &|depth| project(&rule.replace('1', &nested("(", "1", ")", depth)), "exec r")),
        ("r.grg:1", &|depth| {
            let block = nested("if(true) {", "emit(1);", "}", depth);
            project(&format!("procedure p() {{ {block} return; }}"), "exec { p() }")
        }),
        ("r.grg:1", &|depth| {
            let pattern = nested("independent {", "", "}", depth);
            project(&format!("rule r {{ {pattern} modify {{ emit(1); }} }}"), "exec r")
        }),
        ("main.grs:2", &|depth| project(rule, &format!("exec {}", nested("(", "r", ")", depth)))),
    ];
    for (place, project) in kinds {
        // What stands around the nested part takes a few levels.
        let folder = project(250);
        assert!(folder.accepted().starts_with('1'));
        folder.capped(FMT).success();
        for folder in [project(257), project(20_000)] {
            let words = [place, "nested more than 256"];
            folder.refused(&words);
            folder.capped(FMT).fails_with(&words);
        }
    }
}

#[test]
fn values_nest_up_to_100() {
    let project = |depth| {
        let script = format!("new graph m\nx = {}", nested("new O@(o=", "null", ")", depth));
        Folder::with(&[("m.gm", "class O { o:O; }"), ("main.grs", &script)])
    };
    project(100).accepted();
    let folder = project(101);
    folder.refused(&["main.grs:2", "more than 100"]);
    folder.capped(&["run", "-C", "import main.grs"]).fails_with(&["main.grs:2", "more than 100"]);
}

/// How each kind of file is named, and how it loads another.
const INCLUDES: [(&str, &str, &str); 3] =
    [("main.grs", "include", "grs"), ("r.grg", "#include", "gri"), ("r.grg", "#using", "gm")];

#[test]
fn includes_nest_up_to_64() {
    for (root, keyword, extension) in INCLUDES {
        let folder = project("", "");
        let loading = |number: usize| format!("{keyword} \"{number}.{extension}\"\n");
        folder.write(root, loading(1));
        (1..64)
            .for_each(|number| folder.write(format!("{number}.{extension}"), loading(number + 1)));
        folder.write(format!("64.{extension}"), "");
        folder.accepted();
        folder.write(format!("64.{extension}"), loading(65));
        folder.write(format!("65.{extension}"), "");
        folder.refused(&[&format!("64.{extension}:1"), "more than 64"]);
    }
}

#[test]
fn a_cycle_of_includes_is_an_error_with_its_place() {
    for (root, keyword, extension) in INCLUDES {
        let folder = project("", "");
        for (file, next) in [(root, "a"), (&format!("a.{extension}"), "a")] {
            folder.write(file, format!("{keyword} \"{next}.{extension}\"\n"));
        }
        folder.refused(&[&format!("a.{extension}:1"), "itself"]);
    }
}

fn metamodel(content: &str) -> Folder {
    let package = format!("<ecore:EPackage name='p' nsURI='p'>\n{content}</ecore:EPackage>");
    Folder::with(&[("p.ecore", &package), ("main.grs", "import p.ecore")])
}

#[test]
fn the_xml_of_a_metamodel_nests_up_to_256() {
    let packages =
        |depth| metamodel(&nested("<eSubpackages name='a'>", "", "</eSubpackages>", depth));
    packages(255).accepted();
    for depth in [256, 50_000] {
        packages(depth).refused(&["p.ecore:2", "nested more than 256"]);
    }
}

#[test]
fn a_cycle_of_classes_is_an_error_with_its_place() {
    let model = "node class A extends B; node class B extends A;";
    Folder::with(&[("m.gm", model), ("main.grs", "new graph m")]).refused(&["m.gm:1", "inherits"]);
    metamodel("<eClassifiers xsi:type='ecore:EClass' name='A' eSuperTypes='#//A'/>")
        .refused(&["p.ecore:2", "itself"]);
}

#[test]
fn a_model_has_up_to_20_000_classes() {
    let project = |count| {
        let model: String = (0..count).map(|number| format!("node class C{number};\n")).collect();
        Folder::with(&[("m.gm", &model), ("main.grs", "new graph m\nnew :C19000")])
    };
    // The built-in classes count too.
    project(19_990).capped(RUN).success();
    project(20_001).refused(&["m.gm:", "more than 20000 classes"]);
}

#[test]
fn calls_nest_up_to_200_000() {
    let rules = "function f(var n:int):int { if(n == 0) { return(0); } return(f(n - 1) + 1); }
        rule again { modify { exec(again ;> true); } }";
    assert!(project(rules, "eval f(199990)").accepted().contains("result: 199990"));
    for commands in ["eval f(200001)", "exec again", "def s { s ;> true }\nexec s"] {
        project(rules, commands).capped(RUN).fails_with(&["more than 200000 deep"]);
    }
}

#[test]
fn a_pattern_that_matches_nothing_new_repeats_up_to_200_000() {
    let rules = "pattern Down(var n:int) {
        alternative { End { if { n == 0; } } On { if { n > 0; } :Down(n - 1); } }
    }
    test down(var n:int) { :Down(n); }";
    // Each step is a subpattern and an alternative.
    assert!(project(rules, "exec down(99000)").accepted().contains("True"));
    project(rules, "exec down(101000)").capped(RUN).fails_with(&["more than 200000 times"]);
}

#[test]
fn a_file_that_is_too_large_is_refused() {
    let folder = project("", "");
    folder.write_hollow("r.grg", (64 << 20) + 1);
    folder.refused(&["r.grg", "larger than 64 MiB"]);
    folder.capped(&["fmt", "r.grg"]).fails_with(&["r.grg", "larger than 64 MiB"]);

    folder.write_hollow("main.grs", (1 << 30) + 1);
    folder.graphlet(RUN).fails_with(&["main.grs", "larger than 1024 MiB"]);
}

#[test]
fn a_body_includes_up_to_1_mib() {
    let folder = project("rule r {\n#include \"part.gri\"\nmodify {} }", "exec r");
    folder.write("part.gri", " ".repeat((1 << 20) - 100));
    folder.accepted();
    folder.write("part.gri", " ".repeat(1 << 20));
    folder.refused(&["r.grg:2", "1 MiB"]);
}

#[test]
fn a_graph_file_with_an_endless_line_is_refused() {
    let folder = project("", "import zeros.grs r.grg");
    folder.write_hollow("zeros.grs", 257 << 20);
    folder.capped(RUN).fails_with(&["zeros.grs", "line 1", "longer than 256 MiB"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_that_reaches_a_cap_on_memory_ends_with_an_error() {
    let folder = project("", "exec { ::s = \"ab\" } ;> ({ ::s = ::s + ::s })*");
    folder.capped(RUN).fails_with(&["main.grs:2", "memory"]);
}
