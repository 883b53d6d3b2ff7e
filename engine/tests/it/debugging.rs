//! The debugger, driven by a list of moves.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::Path;
use std::rc::Rc;

use expect_test::{Expect, expect};
use graphlet_engine::Shell;
use graphlet_engine::debug::{Breakpoint, Breakpoints, Debugger, Extent, Resume, Stop};

use crate::support::{emitted, host};

const FILES: &str = r#"
    //- main.grg
    #using "model.gm"
    rule grow(var i:int) {
        modify { n:N; eval { n.i = i; } }
    }
    rule bump {
        n:N; if { n.i < 10; }
        modify {
            eval { n.i = double(n.i) + 10; }
        }
    }
    function double(var x:int):int {
        def var y:int = 2 * x;
        return(y);
    }
    sequence both(i:int) {
        grow(i) ;>
        bump
    }
    pattern Big {
        n:N; if { n.i > 1; }
    }
    test big { :Big(); }
    rule drop { n:N; replace {} }
    //- model.gm
    node class N { i:int; }"#;

/// `continue`, `in`, `over`, `out` and `abort` resume; `back` and `forward` move through the history;
/// anything else is evaluated.
struct Moves {
    moves: VecDeque<&'static str>,
    breakpoints: Vec<(&'static str, u32, Option<&'static str>)>,
    log: Rc<RefCell<String>>,
}

impl Moves {
    fn note(&self, stop: &Stop) {
        let frames: Vec<_> =
            stop.frames().iter().map(|it| format!("{}:{}", it.name, it.line)).collect();
        let line = format!("{:?} {} {}", stop.reason(), frames.join(" < "), stop.description());
        self.log.borrow_mut().extend([line.trim_end(), "\n"]);
    }
}

impl Debugger for Moves {
    fn wants_pause(&mut self, breakpoints: &mut Breakpoints) -> bool {
        for (file, line, condition) in self.breakpoints.drain(..) {
            breakpoints.set(
                Path::new(file),
                vec![Breakpoint { line, condition: condition.map(Into::into) }],
            );
        }
        false
    }

    fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume {
        self.note(stop);
        loop {
            match self.moves.pop_front().unwrap_or("continue") {
                "continue" => return Resume::Continue,
                "in" => return Resume::StepIn,
                "over" => return Resume::StepOver,
                "out" => return Resume::StepOut,
                "abort" => return Resume::Abort,
                "back" => _ = stop.back(false),
                "forward" => stop.forward(false),
                expression => {
                    let value = stop.evaluate(0, expression).map_or_else(|why| why, |it| it.value);
                    self.log.borrow_mut().push_str(&format!("  {expression} = {value}\n"));
                    continue;
                }
            }
            self.note(stop);
        }
    }
}

/// Returns what the script prints. Its first line, which loads the rules, is added.
#[track_caller]
fn check(
    script: &str,
    breakpoints: &[(&'static str, u32, Option<&'static str>)],
    moves: &[&'static str],
    expected: Expect,
) -> String {
    let (host, log) = (host(&format!("new graph main\n{script}{FILES}")), Rc::default());
    let mut shell = Shell::new(host.clone());
    let moves = Moves {
        moves: moves.iter().copied().collect(),
        breakpoints: breakpoints.into(),
        log: Rc::clone(&log),
    };
    shell.set_debugger(moves, Extent::Everything { stop_on_entry: false });
    let error =
        shell.run_script("main.grs").err().map(|error| format!("error: {}\n", error.message()));
    expected.assert_eq(&(log.take() + &error.unwrap_or_default()));
    host.printed()
}

#[test]
fn stepping_in_visits_sequences_rules_and_statements() {
    let moves = [
        "in", "i", "in", "in", "in", "in", "in", "n", "in", "in", "x", "y", "in", "y", "out",
        "n.i", "in",
    ];
    check(
        "debug exec both(3)",
        &[],
        &moves,
        expect![[r#"
            Entry sequence:2 < script main.grs:2
            Step sequence both:16 < sequence:2 < script main.grs:2
              i = 3
            Step rule grow:2 < sequence both:16 < sequence:2 < script main.grs:2 grow has matched
            Step rule grow:3 < sequence both:16 < sequence:2 < script main.grs:2
            Step rule grow:2 < sequence both:16 < sequence:2 < script main.grs:2 grow has rewritten its match
            Step sequence both:17 < sequence:2 < script main.grs:2
            Step rule bump:5 < sequence both:17 < sequence:2 < script main.grs:2 bump has matched
              n = $0:N
            Step rule bump:8 < sequence both:17 < sequence:2 < script main.grs:2
            Step double:12 < rule bump:8 < sequence both:17 < sequence:2 < script main.grs:2
              x = 3
              y = there is no variable `y` here
            Step double:13 < rule bump:8 < sequence both:17 < sequence:2 < script main.grs:2
              y = 6
            Step rule bump:5 < sequence both:17 < sequence:2 < script main.grs:2 bump has rewritten its match
              n.i = 16
        "#]],
    );
}

#[test]
fn stepping_over_stays_in_the_frame() {
    let script = "exec both(1) ;> both(2)\nshow num nodes";
    check(
        script,
        &[("main.grs", 2, None)],
        &["in", "over", "over", "abort"],
        expect![[r#"
        Breakpoint script main.grs:2
        Step sequence:2 < script main.grs:2
        Step sequence:2 < script main.grs:2
        Step script main.grs:3
        error: the run was stopped
    "#]],
    );
}

#[test]
fn a_breakpoint_in_a_pattern_stops_at_each_match() {
    let script = "exec grow(1) ;> grow(2) ;> [bump]";
    check(
        script,
        &[("main.grg", 6, None)],
        &["n.i", "continue", "n.i"],
        expect![[r#"
            Breakpoint rule bump:6 < sequence:2 < script main.grs:2 bump has matched
              n.i = 2
            Breakpoint rule bump:6 < sequence:2 < script main.grs:2 bump has matched
              n.i = 1
        "#]],
    );
}

#[test]
fn a_breakpoint_in_a_subpattern_stops_the_rule_that_uses_it() {
    check(
        "exec grow(1) ;> big ;> grow(2) ;> big",
        &[("main.grg", 20, None)],
        &[],
        expect![[r#"
            Breakpoint rule big:20 < sequence:2 < script main.grs:2 big has matched
        "#]],
    );
}

#[test]
fn a_breakpoint_on_a_signature_stops_at_the_first_statement() {
    check(
        "exec both(1)",
        &[("main.grg", 11, None)],
        &["x"],
        expect![[r#"
            Breakpoint double:12 < rule bump:8 < sequence both:17 < sequence:2 < script main.grs:2
              x = 1
        "#]],
    );
}

#[test]
fn conditions_choose_among_hits() {
    let script = "exec for{k:int in [1:4]; both(k)}";
    check(
        script,
        &[("main.grg", 17, Some("i == 3"))],
        &["i", "countNodes()"],
        expect![[r#"
        Breakpoint sequence both:17 < sequence:2 < script main.grs:2
          i = 3
          countNodes() = 3
    "#]],
    );
    check(
        script,
        &[("main.grg", 5, Some("n.j == 3"))],
        &["abort"],
        expect![[r#"
        Breakpoint rule bump:5 < sequence both:17 < sequence:2 < script main.grs:2 the condition `n.j == 3` fails: `N` has no member `j`
        error: the run was stopped
    "#]],
    );
}

#[test]
fn stepping_back_shows_earlier_graphs_and_changes_nothing() {
    let script = "exec both(1) ;> ::mark = 7 ;> both(2) ;> drop ;> %true ;> for{n:N in nodes(N); {emit(n.i)}}";
    let moves = [
        "countNodes()",
        "back",
        "countNodes()",
        "back",
        "n.i",
        "mark",
        "back",
        "back",
        "n.i",
        "::mark",
        "forward",
        "countNodes()",
    ];
    let printed = check(
        script,
        &[],
        &moves,
        expect![[r#"
            Breakpoint sequence:2 < script main.grs:2
              countNodes() = 1
            Breakpoint rule drop:23 < sequence:2 < script main.grs:2 drop has matched, 1 rewrite ago
              countNodes() = 2
            Breakpoint rule bump:5 < sequence both:17 < sequence:2 < script main.grs:2 bump has matched, 2 rewrites ago
              n.i = 2
              mark = 7
            Breakpoint rule grow:2 < sequence both:16 < sequence:2 < script main.grs:2 grow has matched, 3 rewrites ago
            Breakpoint rule bump:5 < sequence both:17 < sequence:2 < script main.grs:2 bump has matched, 4 rewrites ago
              n.i = 1
              ::mark = null
            Breakpoint rule grow:2 < sequence both:16 < sequence:2 < script main.grs:2 grow has matched, 3 rewrites ago
              countNodes() = 1
        "#]],
    );
    let undisturbed = emitted(&format!("new graph main\n{script}{FILES}"));
    assert!(printed.starts_with(&format!("{}Executing", undisturbed.trim())), "{printed}");
}

#[test]
fn a_fault_stops_where_its_variables_are() {
    check(
        "exec for{k:int in [1:0]; {emit(1 / k)}}",
        &[],
        &["k"],
        expect![[r#"
        Fault sequence:2 < script main.grs:2 division by zero
          k = 0
        error: division by zero
    "#]],
    );
}

#[test]
fn watchpoints_and_halts() {
    let script = r#"debug on match bump break if this.n.i == 2
        debug on delete N break
        debug on halt startsWith("quiet") continue
        exec both(1) ;> both(2) ;> drop ;> {Debug::halt("quiet"); Debug::halt("loud", 1)}"#;
    check(
        script,
        &[],
        &[],
        expect![[r#"
        Breakpoint rule bump:5 < sequence both:17 < sequence:5 < script main.grs:5 bump has matched
        Breakpoint rule drop:23 < sequence:5 < script main.grs:5 $0 was deleted
        Breakpoint sequence:5 < script main.grs:5 loud 1
    "#]],
    );
}
