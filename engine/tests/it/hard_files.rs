//! Graph files at the edges of their formats, among them what fuzzing has found.

use graphlet_engine::{Engine, MemoryHost, Value};

use crate::support::{host, run};

const NOTES: &str = "//- notes.ecore
<ecore:EPackage name='notes' nsURI='urn:notes' nsPrefix='notes'>
  <eClassifiers xsi:type='ecore:EClass' name='Note'>
    <eStructuralFeatures xsi:type='ecore:EAttribute' name='text'
        eType='http://www.eclipse.org/emf/2002/Ecore#//EString'/>
    <eStructuralFeatures xsi:type='ecore:EAttribute' name='mixed' upperBound='-1'
        eType='http://www.eclipse.org/emf/2002/Ecore#//EFeatureMapEntry'/>
  </eClassifiers>
</ecore:EPackage>";

fn text(host: &MemoryHost, name: &str) -> String {
    String::from_utf8(host.file(name).unwrap()).unwrap()
}

#[test]
fn text_stays_text_in_every_format() {
    let tricky =
        "\"); !echo ;; # \\\" ' \\\n new :Node\r\n\t]]> <a b=\"c\"/> &amp; */ // é\u{2028} ";
    let host = host(NOTES);
    let mut engine = Engine::load(host.clone(), "notes.ecore").unwrap();
    let note = engine.add_node("notes_Note").unwrap();
    engine.set(note, "_text", tricky).unwrap();
    let exports = ["g.grs", "g.gxl", "g.xmi", "g.grg"].map(|file| format!("export {file}\n"));
    engine.shell().run_commands(&(exports.concat() + "save graph saved.grs")).unwrap();
    for commands in [
        "import g.grs",
        "include g.grs",
        "include saved.grs",
        "import g.gxl notes.ecore",
        "import notes.ecore g.xmi",
        "new graph g.grg\nexec createGraph",
    ] {
        engine.shell().run_commands(commands).unwrap_or_else(|error| panic!("{commands}: {error}"));
        let [note] = engine.nodes("Node").unwrap()[..] else { panic!("{commands}") };
        assert_eq!(engine.get(note, "_text").unwrap(), Value::from(tricky), "{commands}");
    }
}

#[test]
fn blanks_beside_an_entity_in_mixed_content_are_text() {
    let model = "//- a.xmi\n<notes:Note> &lt; &amp; <![CDATA[>]]> </notes:Note>";
    let host = host(&format!("import notes.ecore a.xmi\nexport b.xmi\n{model}\n{NOTES}"));
    run(&host).unwrap();
    assert!(text(&host, "b.xmi").ends_with("> &lt; &amp; &gt; </notes:Note>\n"));
}

/// GrShell takes no other names.
#[test]
fn exported_objects_are_named_by_numbers() {
    let model = "//- m.gm\nclass Tag; node class Item { tag:Tag; }";
    let host = host(&format!("new graph m\nnew :Item(tag=new Tag())\nexport g.grs\n{model}"));
    run(&host).unwrap();
    assert!(text(&host, "g.grs").contains("new Tag@(% = \"%0\")"));
}

#[test]
fn a_failed_import_of_any_format_leaves_the_graph() {
    let host = host(NOTES);
    host.set_file("cut.xmi", "<xmi:XMI><notes:Note/><notes:Note");
    host.set_file("cut.gxl", "<gxl><graph id='g'><node id='a'/><node id='b'/><node");
    host.set_file("cut.grs", "new :Node\nnew :Node(");
    let mut engine = Engine::load(host, "notes.ecore").unwrap();
    let note = engine.add_node("notes_Note").unwrap();
    for file in ["cut.xmi", "cut.gxl", "cut.grs"] {
        for import in ["import", "import add"] {
            let error = engine.shell().run_commands(&format!("{import} {file} notes.ecore"));
            assert!(error.unwrap_err().to_string().starts_with(file), "{import} {file}");
            assert_eq!(engine.nodes("Node").unwrap(), [note]);
        }
    }
}
