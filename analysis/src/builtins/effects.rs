//! Procedures that act outside the graph.

use super::{Shape::*, Table};
use crate::ir::EffectOp;

pub(super) fn declare(table: &mut Table) {
    output(table);
    debugging(table);
    synchronization(table);
}

fn output(table: &mut Table) {
    for (name, op, doc) in [
        (
            "emit",
            EffectOp::Emit,
            "Prints the values, to the console or the file of `redirect emit`.",
        ),
        (
            "emitdebug",
            EffectOp::EmitDebug,
            "Prints the values to the console, even after `redirect emit`.",
        ),
    ] {
        table.procedure(name, op).param("value", Any).repeat_last(1).harmless().doc(doc);
    }
    let record = table.procedure("record", EffectOp::Record).param("value", Any);
    record.doc("Writes `value` into each recording of graph changes that is running.");
    let export = table.procedure("File::export", EffectOp::FileExport).param("path", String);
    export.doc("Writes the current graph to a file.");
    let export = table.procedure("File::export", EffectOp::FileExport).param("graph", Graph);
    export.param("path", String).doc("Writes `graph` to a file.");
    table
        .procedure("File::delete", EffectOp::FileDelete)
        .param("path", String)
        .doc("Deletes a file.");
}

fn debugging(table: &mut Table) {
    for (name, op, doc) in [
        (
            "assert",
            EffectOp::Assert,
            "While assertions are enabled, stops the run if `condition` is false.",
        ),
        ("assertAlways", EffectOp::AssertAlways, "Stops the run if `condition` is false."),
    ] {
        let assert =
            table.procedure(name, op).param("condition", Boolean).optional("message", String);
        assert.optional("value", Any).repeat_last(1).harmless().doc(doc);
    }
    for (name, op, doc) in [
        (
            "Debug::add",
            EffectOp::DebugAdd,
            "Tells the debugger that the part called `message` begins.",
        ),
        (
            "Debug::rem",
            EffectOp::DebugRem,
            "Tells the debugger that the part begun last, `message`, ends.",
        ),
        ("Debug::emit", EffectOp::DebugEmit, "Leaves a note in the debugger's trace."),
        (
            "Debug::halt",
            EffectOp::DebugHalt,
            "Pauses the debugger, showing the message and values.",
        ),
    ] {
        let procedure = table.procedure(name, op).param("message", String).optional("value", Any);
        procedure.repeat_last(1).harmless().doc(doc);
    }
    table
        .procedure("Debug::highlight", EffectOp::DebugHighlight)
        .param("message", String)
        .optional("value", Any)
        .optional("label", String)
        .repeat_last(2)
        .harmless()
        .doc("Pauses the debugger, marking each value in the graph with its label.");
}

fn synchronization(table: &mut Table) {
    let enter = table.procedure("Synchronization::enter", EffectOp::SynchronizationEnter);
    enter.param("lock", Reference).doc("Takes a lock, waiting until it is free.");
    let try_enter = table.procedure("Synchronization::tryenter", EffectOp::SynchronizationTryEnter);
    try_enter.param("lock", Reference).output(Boolean);
    try_enter.doc("Takes a lock if it is free, and tells whether it was.");
    let exit = table.procedure("Synchronization::exit", EffectOp::SynchronizationExit);
    exit.param("lock", Reference).doc("Releases a lock.");
}
