//! `graphlet fmt`

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

fn fmt(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_graphlet"));
    command.current_dir(folder).arg("fmt").args(arguments).output().unwrap()
}

#[test]
fn check_lists_files_until_they_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let rules = folder.path().join("a.grg");
    fs::write(&rules, "test t {\nx : Node;\n}").unwrap();

    let listed = fmt(folder.path(), &["--check", "a.grg"]);
    assert_eq!((listed.status.code(), &listed.stdout[..]), (Some(1), &b"a.grg\n"[..]));
    assert!(fmt(folder.path(), &["--spaces", "2", "."]).status.success());
    assert_eq!(fs::read_to_string(&rules).unwrap(), "test t {\n  x:Node;\n}\n");
    assert!(fmt(folder.path(), &["--check", "--spaces", "2", "."]).status.success());
}

#[test]
fn encodings_and_line_ends_stay() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases = [
        (b"  // caf\xe9\r\n".to_vec(), b"// caf\xe9\r\n".to_vec()),
        (utf16("\u{feff}  // é\r\n"), utf16("\u{feff}// é\r\n")),
        ("\u{feff}  // é\r".into(), "\u{feff}// é\r".into()),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (before, after) in cases {
        fs::write(folder.path().join("a.gm"), before).unwrap();
        assert!(fmt(folder.path(), &["a.gm"]).status.success());
        assert_eq!(fs::read(folder.path().join("a.gm")).unwrap(), after);
    }
}

#[test]
fn a_broken_file_is_reported_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.grg"), "test t {\nx : ;\n}").unwrap();
    fs::write(folder.path().join("b.grs"), "exec  t").unwrap();

    let output = fmt(folder.path(), &["."]);
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("a.grg:2"));
    assert_eq!(fs::read_to_string(folder.path().join("a.grg")).unwrap(), "test t {\nx : ;\n}");
    assert_eq!(fs::read_to_string(folder.path().join("b.grs")).unwrap(), "exec t\n");
}
