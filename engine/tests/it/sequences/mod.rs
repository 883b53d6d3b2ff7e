//! Sequences. A case gives what one emits, its result, and its counts of matches and rewrites.

mod control;
mod filters;
mod rule_calls;
mod transactions;

use crate::support::transcript;

const RULES: &str = r#"
    #using "model.gm"
    match class Ranked { def var rank:int; } \ orderAscendingBy<rank>,
        keepOneForEach<rank>
    rule seed(var i:int) { modify { n:N; eval { n.i = i; } } }
    rule visit implements Ranked {
        n:N;
    ---
        def var rank:int = n.i; def var parity:int = n.i % 2; def var total:int = n.i;
        modify { --- emit(n.i); }
    } \ orderAscendingBy<rank>, orderAscendingBy<parity,rank>, orderDescendingBy<parity,rank>,
        groupBy<parity>, keepSameAsFirst<parity>, keepSameAsLast<parity>, keepOneForEach<parity>
    rule low implements Ranked {
        n:N; if { n.i < 2; } --- def var rank:int = n.i;
        modify { --- emit("L", n.i); }
    }
    rule value:(int) { n:N; modify { return(n.i); } }
    rule erase { n:N; replace {} }
    rule a { modify { --- emit("a"); } }
    rule b { modify { --- emit("b"); } }
    rule c { modify { --- emit("c"); } }
    rule never:(int) { :M; modify { return(1); } }
    test some { :N; }
    test pair { x:N; y:N; } \ auto
    pattern Other { :N; }
    test others { :Other(); :Other(); } \ auto
    filter twice<visit> { this.add(clone(this[0])); }
    filter without<visit>(var at:int) { this[at] = null; }
    filter again<class Ranked> { this.add(clone(this[0])); }
    sequence down(n:int):(steps:int) { if{ {{n > 0}}; (steps)=down(n - 1) && {steps = steps + 1} } }
    sequence refuse:(x:int) { x = 5 ;> false }
    sequence undone { <a ;> false> }
    sequence anyOne { ${<a, [visit], $[low]>} }
    sequence endless { endless }
    //- model.gm
    node class N { i:int; }
    node class M;"#;

/// Runs each sequence on its own graph of five nodes, which a search finds from 4 down to 0.
/// The seed makes the first draws 0.38, 0.87, 0.66 and 0.05.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(sequence, expected)| {
        let outcome = outcome(sequence);
        (outcome != *expected).then(|| format!("{sequence}\n  gave {outcome}\n  not  {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

fn outcome(sequence: &str) -> String {
    let setup = "new graph main\nexec for{i:int in [0:4]; seed(i)}\nrandomseed 7";
    let transcript = transcript(&format!("{setup}\nexec {sequence}\n//- main.grg{RULES}"));
    let own = transcript.split_once(" rewrites performed\n").map_or(&*transcript, |(_, own)| own);
    let own = own.replace("Executing Graph Rewrite Sequence done with result:", " ");
    let own = own.replace("\n - ", " ").replace(" matches found ", "/");
    own.replace(" rewrites performed", "").split_whitespace().collect::<Vec<_>>().join(" ")
}
