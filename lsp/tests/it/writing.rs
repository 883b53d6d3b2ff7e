//! A write that fails or is killed halfway. A limit on the size of files brings about either.

use std::os::unix::process::ExitStatusExt;

use crate::folder::{Folder, Run};

/// The system kills a process that writes past the limit, unless it ignores that signal.
const KILL: &str = "ulimit -c 0; ulimit -f 1";
const FULL_DISK: &str = "trap '' XFSZ; ulimit -f 1";

/// Each command with the file that it replaces by one of several kilobytes.
const REPLACING: [(&str, &str); 9] = [
    ("export", "old.grs"),
    ("export", "old.grs.gz"),
    ("export", "old.gxl"),
    ("export", "old.xmi"),
    ("export", "old.grg"),
    ("save graph", "old.grs"),
    ("dump graph", "old.dot"),
    ("dump graph", "old.html"),
    ("fmt", "old.gm"),
];

fn with_large_graph(command: &str, file: &str) -> Folder {
    let rules = "using rail__ecore; rule add { modify { :rail_Station; } }";
    let script = format!("import rail.ecore add.grg\nexec add[1000]\n{command} {file}\n");
    let folder = Folder::with(&[("add.grg", rules), ("main.grs", &script)]);
    folder.add_example("");
    folder.write(file, "node  class  Old;\n".repeat(200));
    folder
}

fn arguments<'a>(command: &'a str, file: &'a str) -> [&'a str; 2] {
    if command == "fmt" { [command, file] } else { ["run", "main.grs"] }
}

#[test]
fn a_full_disk_is_an_error_and_leaves_the_old_file_and_no_other() {
    for (command, file) in REPLACING {
        let folder = with_large_graph(command, file);
        let before = (folder.read(file), folder.names());
        Run::of(&mut folder.restricted(FULL_DISK, &arguments(command, file)), "")
            .fails_with(&[file, "too large"]);
        assert_eq!((folder.read(file), folder.names()), before, "{command} {file}");
    }
}

#[test]
fn a_kill_leaves_the_old_file() {
    for (command, file) in REPLACING {
        let folder = with_large_graph(command, file);
        let before = folder.read(file);
        let output = folder.restricted(KILL, &arguments(command, file)).output().unwrap();
        assert!(output.status.signal().is_some(), "{command} {file}: {output:?}");
        assert_eq!(folder.read(file), before, "{command} {file}");
    }
}

#[test]
fn a_file_that_grows_reports_a_full_disk_too() {
    for commands in ["record", "redirect emit log\nexec ({ emit(\"text\") })[1000]\necho"] {
        let folder = with_large_graph(commands, "log");
        Run::of(&mut folder.restricted(FULL_DISK, &["run", "main.grs"]), "")
            .fails_with(&["cannot write log"]);
    }
}

#[test]
fn a_replaced_file_keeps_its_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = with_large_graph("export", "real.grs");
    let [real, link] = ["real.grs", "link.grs"].map(|name| folder.path().join(name));
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    folder.graphlet(&["run", "-C", "import rail.ecore ;; export link.grs"]).success();
    assert!(link.is_symlink() && folder.read("real.grs").contains("new graph"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
