//! The library's interface.

use expect_test::expect;
use graphlet_engine::{Engine, Value};

use crate::shell::MAP;
use crate::support::host;

#[expect(dead_code, reason = "its `main` is not called here")]
#[path = "../../examples/friends.rs"]
mod friends;

#[test]
fn the_example_runs() {
    let mut printed = Vec::new();
    friends::introduce_everyone(&mut printed).unwrap();
    expect![[r#"
        Bo could meet Di
        Ada could meet Cy
        4 edges after one introduction
        6 edges after all of them
    "#]]
    .assert_eq(&String::from_utf8(printed).unwrap());
}

#[test]
fn rules_take_arguments_and_return_values() {
    let mut engine = Engine::load(host(MAP), "map.grg").unwrap();
    let city = engine.add_node("City").unwrap();
    assert_eq!(engine.apply("grow", &[engine.value(city)]).unwrap(), Some(vec![Value::Int(2)]));
    let found = engine.matches("grow", &[engine.value(city)]).unwrap();
    assert_eq!(engine.rewrite(&found[0]).unwrap(), [Value::Int(3)]);
    assert_eq!(engine.evaluate("countNodes(City)\n+ 1").unwrap(), Value::Int(2));
    assert!(engine.run("raze &&\n!raze").unwrap());
    assert_eq!(engine.apply("raze", &[]).unwrap(), None);
}

#[test]
fn misuse_is_an_error() {
    let mut engine = Engine::load(host(MAP), "map.grg").unwrap();
    let city = engine.add_node("City").unwrap();
    let stale = engine.matches("raze", &[]).unwrap();
    let mut errors = vec![
        engine.add_node("Cty").map(drop),
        engine.add_edge("City", city, city).map(drop),
        engine.set(city, "people", "many"),
        engine.get(city, "age").map(drop),
        engine.apply("grow", &[]).map(drop),
        engine.apply("grow", &[1.into()]).map(drop),
        engine.run("shrink").map(drop),
    ];
    engine.remove(city);
    errors.extend([engine.get(city, "people").map(drop), engine.rewrite(&stale[0]).map(drop)]);
    let errors = errors.into_iter().map(|result| format!("{}\n", result.unwrap_err()));
    expect![[r#"
        unknown node class `Cty`; did you mean `City`?
        unknown edge class `City`
        cannot convert `string` to `int`
        `City` has no attribute `age`
        the number of arguments of `grow` is 1, not 0
        cannot convert `int` to `City`
        <input>:1: unknown rule or sequence `shrink`
        this node of type `City` has been deleted
        this node of type `City` has been deleted
    "#]]
    .assert_eq(&errors.collect::<String>());
}
