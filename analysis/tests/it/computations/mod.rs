//! Expressions and statements. A line that must be reported ends in `//~` and the code.

mod builtins;
mod dialects;
mod messages;
mod operators;
mod sequences;
mod statements;

use std::sync::Arc;

use graphlet_analysis::{Analysis, FileDiagnostic, MemoryFiles, Severity};

const MODEL: &str = "
//- zoo.gm
enum Diet { plants, meat }
enum Mood { calm, wild }
node class Animal {
    age:int; name:string; diet:Diet; tricks:set<string>; meals:array<int>; const legs:int = 4;
    function isOld():boolean { return(age > 10); }
    procedure grow(var years:int):(int) { this.age = this.age + years; return(this.age); }
}
node class Lion extends Animal { mane:boolean; }
node class Cage;
edge class Feeds { amount:double; }
undirected edge class Knows;
class Note { text:string; }
abstract class Paper;
transient class Tally { count:int; }
index byAge { Animal.age }
index byAmount { Feeds.amount }
index byFeeds { countOutgoing(Animal, Feeds) }
";

/// Something of each type, for the statements of [`check_statements`].
const PARAMS: &str = "a:Animal, lion:Lion, cage:Cage, -e:Feeds->, var y:byte, var i:int, var l:long, \
    var f:float, var d:double, var s:string, var b:boolean, var diet:Diet, var o:object, var g:graph, \
    ref note:Note, ref tally:Tally, ref ints:set<int>, ref list:array<int>, ref queue:deque<int>, \
    ref names:map<int,string>, ref herd:array<Animal>";

/// Errors and warnings of rules that use the zoo, with the text that their ranges count in.
fn diagnose(rules: &str) -> (String, Vec<FileDiagnostic>) {
    let text = format!("#using \"zoo.gm\" {rules}");
    let (files, main) = MemoryFiles::from_fixture(&format!("{text}{MODEL}"));
    let mut found = Analysis::new(Arc::new(files)).check(&main).unwrap();
    found.retain(|diagnostic| diagnostic.severity != Severity::Hint);
    assert!(found.iter().all(|diagnostic| *diagnostic.path == main), "{found:#?}");
    (text, found)
}

/// Asserts that exactly the marked lines are reported, once each.
#[track_caller]
fn check(rules: &str) {
    let (text, found) = diagnose(rules);
    let line_of = |it: &FileDiagnostic| text[..it.range.start().into()].matches('\n').count();
    let wrong = text.lines().enumerate().filter_map(|(number, line)| {
        let here: Vec<_> = found.iter().filter(|it| line_of(it) == number).collect();
        let expected = line.split_once("//~ ").map(|(_, code)| code);
        let messages: Vec<_> = here.iter().map(|it| (it.code.name, &it.message)).collect();
        (!here.iter().map(|it| it.code.name).eq(expected))
            .then(|| format!("{line}\n    gave {messages:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

#[track_caller]
fn check_statements(statements: &str) {
    check(&format!("procedure p({PARAMS}) {{ {statements}\n return; }}"));
}
