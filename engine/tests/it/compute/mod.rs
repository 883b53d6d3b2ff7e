//! Expressions, statements and built-ins.

mod containers;
mod faults;
mod folding;
mod graphs;
mod isomorphism;
mod objects;
mod scalars;
mod statements;

use crate::support::emitted;

const MODEL: &str = "
    enum Colour { red, green = 5 }
    class Cell { value: int; next: Cell; list: array<int>; }
    transient class Note { list: array<int>; }
    node class N {
        i: int; s: string; d: double; colour: Colour; bag: set<int>; list: array<int>;
        table: map<int, int>; cell: Cell;
        function twice(): int { return (2 * this.i); }
        procedure raise(var by: int): (int) { this.i = this.i + by; return (this.i); }
    }
    node class Sub extends N { function twice(): int { return (-1); } }
    node class M;
    edge class E { w: int; }
    undirected edge class U;
    object class unique;
    index byI { N.i }
    index byD { N.d }
    index fanOut { countOutgoing(N) }";

/// A script that runs `body` as a procedure. Its parameters keep the checker from folding.
fn fixture(items: &str, body: &str) -> String {
    format!(
        "new graph main
        randomseed 42
        exec {{ main(0, 0.5, \"ab\") }}
        //- main.grg
        #using \"model.gm\"
        procedure main(var zero: int, var half: double, var ab: string) {{ {body}
        return; }}
        {items}
        //- model.gm
        {MODEL}"
    )
}

fn output(items: &str, body: &str) -> String {
    emitted(&fixture(items, body))
}

/// Runs `setup`, and compares the text of each expression.
#[track_caller]
fn check_values(setup: &str, cases: &[(&str, &str)]) {
    let emits: String =
        cases.iter().map(|(expr, _)| format!("emit(\"=\", {expr}, \"\\n\");\n")).collect();
    compare(&output("", &format!("{setup}\n{emits}")), cases);
}

/// As [`check_values`], in a sequence whose globals have no declared types.
#[track_caller]
fn check_dynamic_values(setup: &str, cases: &[(&str, &str)]) {
    let emits: String = cases
        .iter()
        .map(|(expr, _)| format!("exec {{ emit(\"=\", {expr}, \"\\n\") }}\n"))
        .collect();
    let script = format!(
        "new graph main\nexec {{ {setup} }}\n{emits}//- main.grg\n#using \"model.gm\"\n//- model.gm\n{MODEL}"
    );
    compare(&emitted(&script), cases);
}

#[track_caller]
fn compare(output: &str, cases: &[(&str, &str)]) {
    assert_eq!(output.lines().count(), cases.len(), "{output}");
    let wrong: Vec<_> = (output.lines().zip(cases))
        .filter(|(line, (_, text))| line.strip_prefix('=') != Some(text))
        .map(|(line, (expr, text))| format!("{expr} {line}, not {text}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
