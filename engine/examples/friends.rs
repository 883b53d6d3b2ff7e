//! Loads rules, builds a graph, reads matches, applies a rule and runs a sequence.
//!
//! Run it with `cargo run -p graphlet-engine --example friends`.

use std::error::Error;
use std::io::{self, Write};

use graphlet_engine::{Engine, MemoryHost};

const MODEL: &str = "
    node class Person { name:string; }
    edge class Knows;
";

const RULES: &str = r#"
    #using "friends.gm"

    rule introduce {
        someone:Person -:Knows-> :Person -:Knows-> stranger:Person;
        negative { someone -:Knows-> stranger; }
        modify { someone -:Knows-> stranger; }
    }
"#;

fn main() -> Result<(), Box<dyn Error>> {
    introduce_everyone(&mut io::stdout())
}

pub(crate) fn introduce_everyone(out: &mut dyn Write) -> Result<(), Box<dyn Error>> {
    let host = MemoryHost::default();
    host.set_file("friends.gm", MODEL);
    host.set_file("friends.grg", RULES);
    let mut engine = Engine::load(host, "friends.grg")?;

    // A chain: each person knows the next.
    let mut previous = None;
    for name in ["Ada", "Bo", "Cy", "Di"] {
        let person = engine.add_node("Person")?;
        engine.set(person, "name", name)?;
        if let Some(previous) = previous.replace(person) {
            engine.add_edge("Knows", previous, person)?;
        }
    }

    for found in engine.matches("introduce", &[])? {
        let name = |member| -> Result<String, Box<dyn Error>> {
            let person = found.member(member).and_then(|it| it.as_elem()).ok_or("no such node")?;
            Ok(engine.text(&engine.get(person, "name")?))
        };
        writeln!(out, "{} could meet {}", name("someone")?, name("stranger")?)?;
    }

    engine.apply("introduce", &[])?;
    writeln!(out, "{} edges after one introduction", engine.edges("Knows")?.len())?;

    engine.run("introduce*")?;
    writeln!(out, "{} edges after all of them", engine.edges("Knows")?.len())?;
    Ok(())
}
