//! Commands that run sequences, steer a script or change a setting.

use graphlet_syntax::ast::unescape;

use super::{Arguments, Embedded, Form, Parsed};
use crate::ir::{Command, Setting};
use crate::script::reader::Read;

pub(super) const SEQUENCES: &[Form] = &[
    Form::on_graph(
        "[debug] (exec|xgrs) <sequence>",
        "Runs a sequence, then prints its result and its counts of matches and rewrites. \
         With `debug` it runs step by step.",
        |a| Ok(Embedded::Exec { debug: a.has("debug") }.into()),
    ),
    Form::on_graph(
        "[debug] eval <expression>",
        "Prints the value of a sequence expression.",
        |a| Ok(Embedded::Eval { debug: a.has("debug") }.into()),
    ),
    Form::on_graph(
        "why <rule-call>",
        "Tells why a rule has no match: the largest part of its pattern that matches, and what stops it. Nothing is changed.",
        |_| Ok(Embedded::Why.into()),
    ),
    Form::on_graph(
        "def <definition>",
        "Defines a sequence, as in `def twice(n:Node) { r(n) && r(n) }`. \
         A later definition with the same signature replaces it.",
        |_| Ok(Embedded::Define.into()),
    ),
];

pub(super) const SCRIPTS: &[Form] = &[
    Form::new("include <file>", "Runs another script, which may be gzipped.", |a| {
        Ok(Command::Include(a.text("<file>")).into())
    }),
    Form::new(
        "if <expression>",
        "Runs the commands up to `else` or `endif` only if the expression is true.",
        |_| Ok(Embedded::If.into()),
    ),
    Form::new("else", "Starts the commands that run if the `if` was false.", |_| {
        Ok(Command::Else.into())
    }),
    Form::new("endif", "Ends an `if`.", |_| Ok(Command::EndIf.into())),
    Form::new("echo <text>", "Prints the text. `\\n` and `\\t` are a new line and a tab.", |a| {
        Ok(Command::Echo(unescape(&a.word("<text>").text).into()).into())
    }),
    Form::new("askfor", "Waits for the Enter key.", |_| Ok(Command::AskFor(None).into())),
    Form::new("pwd", "Prints the working directory.", |_| Ok(Command::PrintFolder.into())),
    Form::new("ls", "Lists the working directory.", |_| Ok(Command::ListFolder.into())),
    Form::new("cd <folder>", "Changes the working directory.", |a| {
        Ok(Command::ChangeFolder(a.text("<folder>")).into())
    }),
    Form::new("! <command-line>", "Runs a program and waits for it.", |a| {
        Ok(Command::System(a.word("<command-line>").text.into()).into())
    }),
    Form::new(
        "help [<command>...]",
        "Lists all commands, or explains those with this name.",
        |a| Ok(Command::Help(a.optional("<command>")).into()),
    ),
    Form::new("quit | exit", "Ends the script and the shell.", |_| Ok(Command::Quit.into())),
];

pub(super) const SETTINGS: &[Form] = &[
    Form::on_graph(
        "redirect emit <file>",
        "Sends the text of `emit` to a file, or with `-` to the console again.",
        |a| set(Setting::EmitTo(a.optional("<file>").filter(|file| file != "-"))),
    ),
    Form::new(
        "randomseed (time|<number>)",
        "Seeds the random choices, so that runs repeat.",
        |a| set(Setting::RandomSeed(a.has("<number>").then(|| a.number()).transpose()?)),
    ),
    Form::new("silence (on|off)", "Hides or shows the message for each created element.", |a| {
        set(Setting::SilentEdits(a.has("on")))
    }),
    Form::new("silence exec (on|off)", "Hides or shows the progress of long sequences.", |a| {
        set(Setting::SilentProgress(a.has("on")))
    }),
    Form::new("new set profile (on|off)", "Measures each rule, for `show profile`.", |a| {
        set(Setting::Profile(a.has("on")))
    }),
    Form::on_graph(
        "custom actions (set_max_matches|setmaxmatches) <number>",
        "Limits the number of matches of `[rule]`. Zero or less removes the limit.",
        |a| set(Setting::MaxMatches(a.number::<i32>()?.try_into().unwrap_or(0))),
    ),
    Form::on_graph(
        "custom actions (enable_assertions|enableassertions) (true|false|True|False)",
        "Switches the checking of `assert` on or off. It starts off.",
        |a| set(Setting::Assertions(a.has("true") || a.has("True"))),
    ),
    Form::on_graph("custom actions explain <rule>", "Prints the search plan of a rule.", |a| {
        Ok(Command::Explain(a.rule()?).into())
    }),
    Form::on_graph(
        "custom actions (gen_searchplan|gensearchplan) [<rule>...]",
        "Has no effect, since search plans adapt to the graph on their own.",
        |a| {
            for rule in a.words("<rule>").cloned().collect::<Vec<_>>() {
                a.reader.rule(&rule)?;
            }
            no_effect(a)
        },
    ),
    Form::on_graph(
        "custom graph (analyze|analyze_graph|statistics save <value>)",
        "Has no effect, since the graph's statistics are always up to date.",
        no_effect,
    ),
    Form::on_graph(
        "custom (graph (optimizereuse|optimizereuse_poolsize|optimizereusepoolsize) \
         | actions (adaptvariables|dump_sourcecode|dumpsourcecode|dump_searchplan)) <value>",
        "Has no effect: it tunes GrGen.NET's back end.",
        no_effect,
    ),
    Form::new("custom (graph|actions)", "Lists the `custom` commands.", |_| {
        Ok(Command::Help(Some("custom".into())).into())
    }),
    Form::new(
        "new (set (keepdebug|nodebugevents|noevents|lazynic|noinline) (on|off) \
         | set statistics <value> | add reference <value>)",
        "Has no effect: it is an option of GrGen.NET's compiler.",
        no_effect,
    ),
    Form::new(
        "select backend <value>...",
        "Has no effect, since there is one back end.",
        no_effect,
    ),
];

fn set(setting: Setting) -> Read<Parsed> {
    Ok(Command::Set(setting).into())
}

pub(super) fn no_effect(_: &mut Arguments) -> Read<Parsed> {
    Ok(Command::NoEffect.into())
}
