//! Every reader, on files and paths as people save and write them.

use graphlet_analysis::{Encoding, encode};

use crate::folder::{Folder, without_times};

/// Each path in a file is written with backslashes and in the wrong letter case.
const FILES: [(&str, &str); 8] = [
    ("Meine Modelle/Städte.gm", "// §\nnode class City {\n\tname:string = \"Köln €\";\n}\n"),
    ("Règles/Partie 1.gri", "rule say {\n\tc:City;\n\tmodify { emit(c.name, \" é\\n\"); }\n}\n"),
    (
        "Règles/Tout.grg",
        "#using \"..\\meine modelle\\STÄDTE.gm\"\n// §\n#include \"partie 1.GRI\"\n",
    ),
    ("Daten/Ein Graph.grs", "# §\nnew graph \"../règles/tout\"\nnew :City(name=\"Zürich €\")\n"),
    (
        "Daten/Ein Graph.gxl",
        "<?xml version='1.0' encoding='UTF-8'?>\n<gxl>\n<graph id='g'><node id='n'>\
         <type href='#City'/>\n<attr name='name'><string>Gävle €</string></attr></node></graph>\n</gxl>\n",
    ),
    (
        "Meine Modelle/Café.ecore",
        "<?xml version='1.0' encoding='UTF-8'?>\n<ecore:EPackage name='cafe' nsURI='urn:café'>\n\
         <eClassifiers xsi:type='ecore:EClass' name='Menü'>\n\
         <eStructuralFeatures xsi:type='ecore:EAttribute' name='dish' \
         eType='http://www.eclipse.org/emf/2002/Ecore#//EString'/>\n</eClassifiers>\n</ecore:EPackage>\n",
    ),
    (
        "Daten/Menü.xmi",
        "<?xml version='1.0' encoding='UTF-8'?>\n<c:Menü xmlns:c='urn:café'\ndish='Crêpe €'/>\n",
    ),
    (
        "Mein Skript.grs",
        r#"# §
new graph "RÈGLES\tout.grg"
new :City
exec say
import "daten\ein graph.GRS" "règles\tout.grg"
exec say
import "DATEN\Ein Graph.gxl" \
    "règles\tout.grg"
exec say
import "meine modelle\CAFÉ.ecore" "daten\menü.xmi"
export "DATEN\Aus gabe.xmi"
echo "Tschüß"
"#,
    ),
];

/// What `check`, `run` and `model` give, before and after `fmt`.
fn outcome(save: impl Fn(&str) -> Vec<u8>) -> String {
    let folder = Folder::with(&[]);
    FILES.iter().for_each(|(name, text)| folder.write(name, save(text)));
    let results = || {
        folder.graphlet(&["check", "."]).success()
            + &without_times(&folder.graphlet(&["run", "Mein Skript.grs"]).success())
            + &folder.graphlet(&["model", "Meine Modelle/Café.ecore"]).success()
            + &folder.read("Daten/Aus gabe.xmi")
    };
    let before = results();
    folder.graphlet(&["fmt", "."]).success();
    assert_eq!(results(), before);
    before
}

#[test]
fn every_encoding_and_line_end_gives_the_result_of_the_clean_files() {
    let clean = outcome(|text| text.into());
    for text in ["0 errors", "Köln € é", "Zürich € é", "Gävle € é", "Tschüß", "dish=\"Crêpe €\""]
    {
        assert!(clean.contains(text), "{text} is not in {clean}");
    }
    for (encoding, line_end) in [
        (Encoding::Utf8 { marked: false }, "\r"),
        (Encoding::Utf8 { marked: true }, "\r\n"),
        (Encoding::Utf16 { big_endian: false, marked: true }, "\r\n"),
        (Encoding::Utf16 { big_endian: true, marked: true }, "\n"),
        (Encoding::Utf16 { big_endian: false, marked: false }, "\r"),
        (Encoding::Windows1252, "\r\n"),
    ] {
        let save = |text: &str| encode(&text.trim_end().replace('\n', line_end), encoding);
        assert_eq!(outcome(save), clean, "{encoding:?} {line_end:?}");
    }
}

#[test]
fn a_fault_has_its_line_whatever_ends_the_lines() {
    for line_end in ["\n", "\r\n", "\r"] {
        for (file, old, new, line) in [
            ("Meine Modelle/Städte.gm", "string", "strng", 3),
            ("Daten/Ein Graph.grs", "City", "Cty", 3),
            ("Daten/Ein Graph.gxl", "</graph>", "</wrong>", 4),
            ("Daten/Menü.xmi", "dish", "dsh", 3),
        ] {
            let folder = Folder::with(&FILES);
            folder.write(file, folder.read(file).replace(old, new).replace('\n', line_end));
            let place = format!("{}:{line}", file.split_once('/').unwrap().1).to_lowercase();
            let errors = folder.graphlet(&["run", "Mein Skript.grs"]).errors;
            assert!(errors.to_lowercase().contains(&place), "{line_end:?}: {errors}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_could_be_two_files_is_refused() {
    let folder = Folder::with(&[("Ab.gm", ""), ("aB.gm", ""), ("main.grs", "new graph ab.gm")]);
    for command in ["check", "run"] {
        folder.graphlet(&[command, "main.grs"]).fails_with(&["main.grs:1", "Ab.gm", "aB.gm"]);
    }
}
