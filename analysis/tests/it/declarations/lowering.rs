//! What models and rules become in the typed program.

use graphlet_analysis::ir::{Const, LocalId, NewClass, Program, Rewrite, RewriteStep, Rule};

use super::{program, with_model};

fn rule(text: &str) -> Rule {
    Rule::clone(&program(&with_model(text)).rules[0].body)
}

fn names(rule: &Rule, locals: &[LocalId]) -> String {
    let names: Vec<_> =
        locals.iter().map(|local| rule.locals[local.index()].name.as_str()).collect();
    names.join(" ")
}

fn rewrite(rule: &Rule) -> &Rewrite {
    rule.pattern.rewrite.as_ref().unwrap()
}

fn initial_values(program: &Program, class: &str) -> String {
    let model = &program.model;
    let values =
        model.class(model.class_named(class).unwrap()).initial_values.iter().map(|(id, value)| {
            let Some(Const::Int(value)) = value.as_const() else { panic!("{value:?}") };
            format!("{}={value}", model.attribute(*id).name)
        });
    values.collect::<Vec<_>>().join(" ")
}

#[test]
fn classes_keep_their_order_and_those_of_packages_come_last() {
    let program =
        program("//- main.gm\npackage P { node class A; } node class C extends B; node class B;");
    let names: Vec<_> =
        program.model.classes[6..].iter().map(|class| class.name.as_str()).collect();
    assert_eq!(names, ["C", "B", "P::A"]);
}

#[test]
fn initialisers_run_once_each_from_the_superclasses_down() {
    let program = program(
        "//- main.gm
        node class Base { x:int = 1; y:int = x + 1; }
        node class Left extends Base { x = x * 10; }
        node class Right extends Base { x = x + 3; z:int = x; }
        node class Both extends Left, Right;",
    );
    assert_eq!(initial_values(&program, "Right"), "x=4 y=2 z=4");
    assert_eq!(initial_values(&program, "Both"), "x=13 y=2 z=13");
}

#[test]
fn enum_items_count_on_from_the_last_value() {
    let program = program("//- main.gm\nenum A { x = 5, y } enum B { p, q = (int)A::y + p, r }");
    let values: Vec<_> =
        program.model.enums.iter().flat_map(|it| &it.items).map(|item| item.1).collect();
    assert_eq!(values, [5, 6, 0, 6, 7]);
}

#[test]
fn replace_deletes_what_its_graphlets_do_not_mention() {
    let rule = rule(
        "rule r(p:Town) { a:Town -r:Road-> b:Town -s:Road-> c:Town; d:Town; replace { a -r-> b; :City<c>; eval { a.size = d.size; } } }",
    );
    assert_eq!(names(&rule, &rewrite(&rule).deleted_nodes), "p d");
    assert_eq!(names(&rule, &rewrite(&rule).deleted_edges), "s");
}

#[test]
fn replace_keeps_an_element_by_its_cast_and_by_a_rewrite_argument() {
    let rule = rule(
        "rule r { a:Place; b:Town<a>; c:Town; p:P(); q:P(); replace { b; p(c); } }
         pattern P modify(x:Town) { .; modify { } }",
    );
    assert_eq!(rewrite(&rule).deleted_nodes, []);
    assert_eq!(rewrite(&rule).deleted_usages, [1]);
}

#[test]
fn a_nested_replace_leaves_outer_elements_alone() {
    let rule = rule("rule r { a:Town; optional { a --> b:Town; replace { } } }");
    let nested = rule.pattern.iterateds[0].pattern.rewrite.as_ref().unwrap();
    assert_eq!(names(&rule, &nested.deleted_nodes), "b");
}

#[test]
fn dpo_makes_deleted_nodes_exact_and_keeps_them_apart_from_the_rest() {
    let rule =
        rule("dpo rule r { a:Town; b:Town; c:Town; hom(a, b, c); modify { delete(a, b); } }");
    assert_eq!(names(&rule, &rule.pattern.exact), "a b");
    let pairs: Vec<_> =
        rule.pattern.homomorphic.iter().map(|&(a, b)| names(&rule, &[a, b])).collect();
    assert_eq!(pairs, ["a b"]);
}

#[test]
fn a_new_edge_ends_at_what_its_node_is_retyped_to() {
    let rule =
        rule("rule r { a:Town; b:Town; modify { a <-- b; c:City<a>; d:typeof(e); e:typeof(b); } }");
    let (rewrite, edge) = (rewrite(&rule), &rewrite(&rule).new_edges[0]);
    assert_eq!(names(&rule, &[edge.source, edge.target]), "b c");
    assert!(rewrite.new_nodes.iter().all(|node| node.class == NewClass::ClassOf(edge.source)));
}

#[test]
fn a_name_is_given_at_creation_unless_it_needs_a_new_element() {
    let rule = rule(
        r#"rule r { a:Town; modify { b:Town@($=nameof(a) + "'"); c:Town@($=nameof(b) + "'"); } }"#,
    );
    let named: Vec<_> = rewrite(&rule).names.iter().map(|&(local, _)| local).collect();
    assert_eq!(names(&rule, &named), "b");
    assert_eq!(rewrite(&rule).evals.len(), 1);
}

#[test]
fn a_subpattern_is_rewritten_at_its_order_statement() {
    let rule = rule(
        "rule r { p:P(); q:P(); iterated it { .; modify { } } modify { p(); q(); --- iterated it; pattern p; } }
         pattern P { .; modify { } }",
    );
    use RewriteStep::{Iterated, Usage};
    assert!(matches!(
        rewrite(&rule).steps[..],
        [Usage { usage: 1, .. }, Iterated(0), Usage { usage: 0, .. }]
    ));
}
