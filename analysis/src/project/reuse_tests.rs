//! Proves from salsa's event log that an edit rechecks only what it can affect.

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::diagnostics_from;
use crate::db::{Database, Db};
use crate::files::MemoryFiles;

const FILES: &str = "using town;
rule first { a:Town; modify { eval { a.size = 1; } } }
rule second { a:Town; :Far(a); modify { } }
pattern Far(a:Town) { a --> .; }
test third { b:Town; }
filter big<third> { for(m:match<third> in this) { def var size:int = m.b.size; } return; }
//- town.gm
node class Town { size:int; }";

/// How often the model and single bodies are checked after `from` becomes `to` in a file.
fn checks_after(path: &str, from: &str, to: &str) -> (usize, usize) {
    let log = Arc::new(Mutex::new(Vec::new()));
    let events = log.clone();
    let record = move |event: salsa::Event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            events.lock().unwrap().push(database_key.ingredient_index());
        }
    };
    let (files, first) = MemoryFiles::from_fixture(FILES);
    let mut db =
        Database::with_storage(Arc::new(files), salsa::Storage::new(Some(Box::new(record))));
    assert_eq!(diagnostics_from(&db, db.file(&first)), []);

    let text = db.file(Path::new(path)).text(&db).to_owned();
    assert!(text.contains(from));
    db.set_content(Path::new(path), Ok(text.replacen(from, to, 1).into()));
    log.lock().unwrap().clear();
    diagnostics_from(&db, db.file(&first));
    let queries = log.lock().unwrap();
    let count = |name| {
        queries
            .iter()
            .filter(|&&query| salsa::Database::ingredient_debug_name(&db, query) == name)
            .count()
    };
    (count("check_model"), count("check_item"))
}

#[test]
fn an_edit_inside_a_body_rechecks_that_body_alone() {
    assert_eq!(checks_after("/main.grg", "a.size = 1;", "a.size = 1000 + a.size;"), (0, 1));
    assert_eq!(
        checks_after("/main.grg", "first { a:Town;", "first { a:Town --> more:Town;"),
        (0, 1)
    );
    assert_eq!(checks_after("/main.grg", "a --> .;", "a --> . --> .;"), (0, 1));
}

#[test]
fn moving_items_rechecks_nothing() {
    assert_eq!(checks_after("/main.grg", "using town;", "using town;\n\n// The rules.\n"), (0, 0));
    assert_eq!(checks_after("/town.gm", "node class", "// The model.\nnode class"), (0, 0));
}

#[test]
fn a_new_match_member_also_rechecks_those_that_look_into_the_match() {
    assert_eq!(checks_after("/main.grg", "b:Town;", "b:Town; c:Town;"), (0, 2));
}

#[test]
fn a_new_signature_or_attribute_rechecks_all_bodies() {
    assert_eq!(checks_after("/main.grg", "rule first", "rule first(var n:int)"), (0, 5));
    assert_eq!(checks_after("/town.gm", "size:int;", "size:int; age:int;"), (1, 5));
}
