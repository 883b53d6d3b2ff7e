//! Random changes, to show that a rollback restores a graph and that indices keep up.

use std::collections::BTreeSet;
use std::ops::Bound;

use fastrand::Rng;
use graphlet_analysis::ir::{AttrId, ClassId, IndexId};

use super::{Elem, GraphId, Side, Store};
use crate::value::Value;
use crate::{MemoryHost, Shell};

const MODEL: &str = "node class A { i:int; s:string; } node class B extends A; node class C;
    edge class E { i:int; } edge class F extends E;
    index ByI { A.i } index Busy { countIncident(A, E, B) }";

fn shell() -> Shell {
    let host = MemoryHost::default();
    host.set_file("m.gm", MODEL);
    let mut shell = Shell::new(host);
    shell.run_commands("new graph m.gm").unwrap();
    shell
}

fn attributes(store: &Store, elem: Elem) -> Vec<AttrId> {
    store.model().class(elem.class()).attributes.clone()
}

/// All that a script can see of each element, but for the order.
fn contents(store: &Store, graph: GraphId) -> BTreeSet<String> {
    let describe = |elem: Elem| {
        let ends = store.is_edge(elem).then(|| Side::BOTH.map(|side| store.end(elem, side)));
        let values: Vec<_> =
            attributes(store, elem).iter().map(|&id| store.attribute(elem, id).unwrap()).collect();
        format!(
            "{elem:?} {} {ends:?} {values:?} {:?}",
            store.name(elem),
            store.is_visited(elem, 0).unwrap()
        )
    };
    store.all_elements(graph).map(describe).collect()
}

fn change_at_random(rng: &mut Rng, store: &mut Store, graph: GraphId) {
    let mut class_of =
        |names: &[&str]| store.model().class_named(names[rng.usize(..names.len())]).unwrap();
    let (node_class, edge_class) = (class_of(&["A", "B", "C"]), class_of(&["E", "F"]));
    let nodes: Vec<_> = store.elements(graph, ClassId::NODE).collect();
    let all: Vec<_> = store.all_elements(graph).collect();
    let [Some(&a), Some(&b), Some(&any)] = [&nodes, &nodes, &all].map(|list| rng.choice(list))
    else {
        store.add_node(graph, node_class);
        return;
    };
    match rng.u8(..14) {
        0..3 => _ = store.add_node(graph, node_class),
        3..7 => _ = store.add_edge(edge_class, a, b).unwrap(),
        7 => store.remove(any),
        8 => {
            _ = store.retype(any, if store.is_edge(any) { edge_class } else { node_class }).unwrap()
        }
        9 if store.is_edge(any) => store.redirect(any, [Some(a), rng.bool().then_some(b)]).unwrap(),
        9 => store.merge(a, b).unwrap(),
        10 => store.rename(any, &format!("n{}", rng.u64(..))).unwrap(),
        11 => store.set_visited(any, 0, rng.bool()).unwrap(),
        _ => {
            for id in attributes(store, any) {
                let is_text = store.model().attribute(id).name == "s";
                let value =
                    if is_text { rng.u8(..).to_string().into() } else { Value::Int(rng.i32(0..5)) };
                store.set_attribute(any, id, value).unwrap();
            }
        }
    }
}

/// The elements of both indices by name, with their counts in the second.
fn indexed(store: &mut Store, graph: GraphId) -> Vec<(String, i32)> {
    let mut listed = Vec::new();
    for index in [IndexId(0), IndexId(1)] {
        let cursor = store.index_range(graph, index, (Bound::Unbounded, Bound::Unbounded), false);
        let entry = |elem| (store.name(elem).to_string(), store.incidence_count(index, elem));
        listed.extend(cursor.collect(store).into_iter().map(entry));
    }
    listed
}

#[test]
fn a_rollback_restores_the_graph_and_indices_keep_up() {
    let mut shell = shell();
    let (store, rng) = (&mut shell.machine.store, &mut Rng::with_seed(7));
    store.allocate_flag();
    for _ in 0..40 {
        let handle = store.new_graph("g");
        let graph = handle.id();
        indexed(store, graph);
        let mut open = Vec::new();
        for _ in 0..300 {
            match rng.u8(..20) {
                0 | 1 => open.push((store.begin(&handle), contents(store, graph))),
                2 if let Some((mark, _)) = open.pop() => store.commit(mark).unwrap(),
                3 if let Some((mark, before)) = open.pop() => {
                    store.rollback(mark).unwrap();
                    assert_eq!(contents(store, graph), before);
                }
                _ => change_at_random(rng, store, graph),
            }
        }
        if let Some((mark, before)) = open.into_iter().next() {
            store.rollback(mark).unwrap();
            assert_eq!(contents(store, graph), before);
        }
        // A copy builds its indices afresh.
        let (copy, _) = store.copy_graph(graph, "copy");
        assert_eq!(indexed(store, graph), indexed(store, copy.id()));
        for elem in store.all_elements(graph).collect::<Vec<_>>() {
            let name = store.name(elem).to_string();
            assert_eq!(store.element_named(graph, &name), Some(elem));
        }
    }
}

#[test]
fn a_hold_keeps_only_what_is_deleted_during_it() {
    let mut shell = shell();
    let (graph, store) = (shell.machine.graph.id(), &mut shell.machine.store);
    let churn = |store: &mut Store, count| {
        let nodes: Vec<_> = (0..count).map(|_| store.add_node(graph, ClassId::NODE)).collect();
        nodes.iter().for_each(|&node| store.remove(node));
        nodes
    };
    for _ in 0..2000 {
        store.hold_deleted();
        churn(store, 1);
        store.release_deleted();
    }
    assert!(store.index_limit() < 200, "{} records for one node", store.index_limit());

    store.hold_deleted();
    let held: Vec<_> = (0..1000).flat_map(|_| churn(store, 1)).collect();
    assert!(held.iter().all(|&node| store.reading().liveness(node) == Some(false)));
}

#[test]
fn a_new_element_has_no_mark_of_the_one_whose_record_it_takes() {
    let mut shell = shell();
    let (graph, store) = (shell.machine.graph.id(), &mut shell.machine.store);
    let flags: Vec<_> = (0..40).map(|_| store.allocate_flag()).collect();
    for round in 0..1000 {
        let node = store.add_node(graph, ClassId::NODE);
        assert!(flags.iter().all(|&flag| !store.is_visited(node, flag).unwrap()));
        store.set_visited(node, flags[round % flags.len()], true).unwrap();
        store.remove(node);
    }
}
