//! Sequences that run in other graphs.
//!
//! Parallel tasks run one after the other, which is one of the orders that threads could take.

use graphlet_analysis::ir::{Expr, ParallelTask, Sequence, Target, Type};

use super::passing::{Outputs, array_of};
use super::{Step, compile};
use crate::compute::{Assign, Compiler, Eval};
use crate::fault::{Blame, Fault, Place, fail};
use crate::graph::GraphRef;
use crate::machine::Machine;
use crate::value::Value;

/// Runs `work` with `graph` as the current graph.
pub(super) fn within<T>(
    m: &mut Machine,
    graph: GraphRef,
    work: impl FnOnce(&mut Machine) -> T,
) -> T {
    m.store.enter(&graph);
    let outer = std::mem::replace(&mut m.graph, graph);
    let result = work(m);
    m.store.enter(&outer);
    m.graph = outer;
    result
}

fn as_graph(m: &Machine, value: &Value) -> Result<GraphRef, Fault> {
    match value {
        Value::Graph(graph) => Ok(graph.clone()),
        Value::Null => fail!("the graph to run in is null"),
        _ => fail!("expected a graph to run in, found `{}`", m.type_name(value)),
    }
}

pub(super) fn in_graph(c: &mut Compiler, graph: &Expr, body: &Sequence) -> Step {
    let (place, graph, body) = (c.place(graph.loc), c.value(graph), compile(c, body));
    Box::new(move |m| {
        let value = graph(m)?;
        let graph = as_graph(m, &value).at(&place)?;
        within(m, graph, &body)
    })
}

struct Task {
    graph: Eval<Value>,
    value: Option<(Assign, Eval<Value>)>,
    body: Step,
}

impl Task {
    fn compile(c: &mut Compiler, task: &ParallelTask) -> Self {
        let value = task.value.as_ref();
        Self {
            graph: c.value(&task.graph),
            value: value.map(|(local, value)| (c.assign(&Target::Local(*local)), c.value(value))),
            body: compile(c, &task.body),
        }
    }

    fn operands(&self, m: &mut Machine) -> Result<(Value, Value), Fault> {
        let graph = (self.graph)(m)?;
        let value = self.value.as_ref().map(|(_, value)| value(m)).transpose()?;
        Ok((graph, value.unwrap_or_default()))
    }

    fn run(&self, m: &mut Machine, (graph, value): (Value, Value)) -> Result<Value, Fault> {
        let graph = as_graph(m, &graph)?;
        if let Some((assign, _)) = &self.value {
            assign(m, value)?;
        }
        // GrShell counts only what its own thread does.
        let counts = (m.matches_found, m.rewrites_performed);
        let result = within(m, graph, &self.body);
        (m.matches_found, m.rewrites_performed) = counts;
        result.map(Value::Bool)
    }
}

/// Runs tasks on their graphs and values, and gives their results.
fn run_all<'a>(
    m: &mut Machine,
    tasks: impl Iterator<Item = (&'a Task, (Value, Value))>,
) -> Result<Vec<Value>, Fault> {
    let mut tasks: Vec<_> = tasks.collect();
    let Some((last, operands)) = tasks.pop() else { return Ok(Vec::new()) };
    // The last task stays on the calling thread. The others may need a lock that this one holds.
    let early = m.locks.holds_any().then(|| last.run(m, operands.clone())).transpose()?;
    let on_own_thread = |(task, operands): (&Task, _)| {
        let parent = m.locks.spawn();
        let result = task.run(m, operands);
        m.locks.resume(parent);
        result
    };
    let mut results = tasks.into_iter().map(on_own_thread).collect::<Result<Vec<_>, _>>()?;
    results.push(early.map_or_else(|| last.run(m, operands), Ok)?);
    Ok(results)
}

pub(super) fn parallel(
    c: &mut Compiler,
    tasks: &[ParallelTask],
    results: &[Target],
    place: Place,
) -> Step {
    let tasks: Vec<_> = tasks.iter().map(|task| Task::compile(c, task)).collect();
    let outputs = Outputs::compile(c, results, &[]);
    let run = move |m: &mut Machine| {
        let operands = tasks.iter().map(|task| task.operands(m)).collect::<Result<Vec<_>, _>>()?;
        let results = run_all(m, tasks.iter().zip(operands))?;
        outputs.assign(m, results).map(|()| true)
    };
    Box::new(move |m| run(m).at(&place))
}

pub(super) fn parallel_array(
    c: &mut Compiler,
    task: &ParallelTask,
    results: Option<&Target>,
    place: Place,
) -> Step {
    let (task, output) = (Task::compile(c, task), results.map(|target| c.assign(target)));
    let run = move |m: &mut Machine| {
        let (graphs, values) = task.operands(m)?;
        let entries = |array: Value| match array.to_vec() {
            Some(entries) => Ok(entries),
            None => fail!("`parallel array` needs an array, found `{}`", m.type_name(&array)),
        };
        let graphs = entries(graphs)?;
        let values =
            if task.value.is_some() { entries(values)? } else { vec![Value::Null; graphs.len()] };
        if graphs.len() != values.len() {
            fail!("`parallel array` got {} graphs but {} values", graphs.len(), values.len());
        }
        let results = run_all(m, std::iter::repeat(&task).zip(graphs.into_iter().zip(values)))?;
        if let Some(assign) = &output {
            assign(m, array_of(&Type::Boolean, results))?;
        }
        Ok(true)
    };
    Box::new(move |m| run(m).at(&place))
}
