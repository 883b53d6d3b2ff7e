//! Every built-in function, procedure and method, declared once: the checker takes its signature
//! from here, the editor its documentation, and the engine its operation.

mod containers;
mod display;
mod effects;
mod graph;
mod indices;
mod neighbours;
mod scalars;
mod signature;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use self::signature::{
    Entries, IndexBounds, IndexForm, IndexOutput, ModelFeature, Op, Receiver, Shape, Signature,
};

/// The packages that hold built-ins. A user cannot declare them.
pub(crate) const PACKAGES: [&str; 6] =
    ["Math", "File", "Time", "Transaction", "Debug", "Synchronization"];

/// The overloads of the function or procedure `name`, which includes its package.
pub(crate) fn free(name: &str) -> Vec<&'static Signature> {
    signatures(TABLE.free.get(name))
}

/// The methods called `name`, of all receivers.
pub(crate) fn methods(name: &str) -> Vec<&'static Signature> {
    signatures(TABLE.methods.get(name))
}

/// The overloads with this [`Signature::key`].
pub(crate) fn by_key(key: &str) -> Vec<&'static Signature> {
    let Some((_, name)) = key.split_once('.') else { return free(key) };
    methods(name).into_iter().filter(|method| method.key() == key).collect()
}

/// Every overload of every built-in.
pub(crate) fn all() -> &'static [Signature] {
    &TABLE.signatures
}

fn signatures(positions: Option<&Vec<usize>>) -> Vec<&'static Signature> {
    positions.into_iter().flatten().map(|&position| &TABLE.signatures[position]).collect()
}

#[derive(Default)]
struct Table {
    signatures: Vec<Signature>,
    free: FxHashMap<SmolStr, Vec<usize>>,
    methods: FxHashMap<SmolStr, Vec<usize>>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    scalars::declare(&mut table);
    containers::declare(&mut table);
    graph::declare(&mut table);
    neighbours::declare(&mut table);
    indices::declare(&mut table);
    effects::declare(&mut table);
    table
});

impl Table {
    fn function(&mut self, name: &str, op: impl Into<Op>, result: Shape) -> &mut Signature {
        self.add(None, name, op.into(), Some(result))
    }

    fn procedure(&mut self, name: &str, op: impl Into<Op>) -> &mut Signature {
        self.add(None, name, op.into(), None)
    }

    fn method(
        &mut self,
        receiver: Receiver,
        name: &str,
        op: impl Into<Op>,
        result: Shape,
    ) -> &mut Signature {
        self.add(Some(receiver), name, op.into(), Some(result))
    }

    fn update(&mut self, receiver: Receiver, name: &str, op: impl Into<Op>) -> &mut Signature {
        self.add(Some(receiver), name, op.into(), None)
    }

    fn add(
        &mut self,
        receiver: Option<Receiver>,
        name: &str,
        op: Op,
        result: Option<Shape>,
    ) -> &mut Signature {
        let position = self.signatures.len();
        let by_name = if receiver.is_some() { &mut self.methods } else { &mut self.free };
        by_name.entry(name.into()).or_default().push(position);
        self.signatures.push(Signature::new(receiver, name, op, result));
        &mut self.signatures[position]
    }
}

/// `prefix` before `name`, in camel case.
fn prefixed(prefix: &str, name: &str) -> String {
    let (first, rest) = name.split_at(1);
    [prefix, &first.to_ascii_uppercase(), rest].concat()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    #[test]
    fn every_overload_is_documented_and_distinct() {
        let mut seen = rustc_hash::FxHashSet::default();
        for signature in all() {
            assert!(signature.doc.ends_with('.'), "{signature}");
            assert!(seen.insert(signature.to_string()), "{signature}");
        }
    }

    #[test]
    fn signatures_read_like_declarations() {
        let functions = [
            "Math::pow",
            "isBoundedReachableEdgesOutgoing",
            "edgesFromIndexFromExclusiveToAsArrayDescending",
            "add",
            "emit",
            "scan",
        ];
        let methods = ["substring", "domain", "indexOfBy", "sum", "removeIf"].map(methods);
        let shown = functions.map(free).into_iter().chain(methods).flatten();
        let shown: String = shown.map(|signature| format!("{signature}\n")).collect();
        expect![[r#"
            function Math::pow(x: double): double
            function Math::pow(base: double, exponent: double): double
            function isBoundedReachableEdgesOutgoing(start: Node, candidate: AEdge, depth: int, edgeClass?: edge class, nodeClass?: node class): boolean
            function edgesFromIndexFromExclusiveToAsArrayDescending(index: edge index, from: key, to: key): array<AEdge>
            procedure add(class: node class): (Node)
            procedure add(class: edge class, source: Node, target: Node): (AEdge)
            procedure emit(value: any, ...)
            function scan<R>(text: string): R
            function string.substring(start: int, length?: int): string
            function map<T,V>.domain(): set<T>
            function array<T>.indexOfBy<member>(value: M, start?: int): int
            function array<T>.sum(): T
            function array<T>.removeIf{entry:T -> expression}: array<T>
        "#]].assert_eq(&shown);
    }
}
