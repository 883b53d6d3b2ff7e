//! What each fuzz target does with an input. All files are in memory, and no `!command` can run.

mod project;

use graphlet_analysis::ecore::Spelling;

use self::project::Project;

/// Under `cargo fuzz` the entry point of libFuzzer; otherwise a program that tries the files it is given.
#[macro_export]
macro_rules! target {
    ($try_input:path) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|input: &[u8]| $try_input(input));

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            let mut files = std::env::args_os().skip(1);
            files.try_for_each(|file| std::fs::read(file).map(|input| $try_input(&input)))
        }
    };
}

/// Checks a model, and starts a graph of it.
pub fn gm(input: &[u8]) {
    let project = Project::new("input.gm", input);
    if project.check() {
        project.run(&["new graph input.gm", "export out.grs", "export out.gxl"]);
    }
}

/// Checks rules, and loads them.
pub fn grg(input: &[u8]) {
    let project = Project::new("input.grg", input);
    if project.check() {
        project.run(&["new graph input.grg", "show actions"]);
    }
}

/// Checks a script, imports it as a graph, and runs it.
pub fn grs(input: &[u8]) {
    let project = Project::new("input.grs", input);
    project.check();
    project.round_trip("import input.grs", "out.grs", "import out.grs");
    project.run(&["include input.grs"]);
}

/// Checks a metamodel, prints its model, and starts a graph of it.
pub fn ecore(input: &[u8]) {
    let project = Project::new("input.ecore", input);
    if project.check() {
        let metamodel = project.analysis().metamodel(&[project.input]).expect("nothing cancels");
        for spelling in [Spelling::Package, Spelling::Flat] {
            metamodel.to_gm(project.input, spelling);
        }
        project.run(&["import input.ecore", "export out.xmi"]);
    }
}

/// Imports a model with the input's metamodels, or else with `shop.ecore`.
pub fn xmi(input: &[u8]) {
    let project = Project::new("input.xmi", input);
    let own = project.added.iter().filter(|name| name.ends_with(".ecore"));
    let own: String = own.map(|name| format!("\"{name}\" ")).collect();
    let import = format!("import {}", if own.is_empty() { "shop.ecore" } else { &own });
    project.round_trip(&format!("{import} input.xmi"), "out.xmi", &format!("{import} out.xmi"));
}

/// Imports a graph with the model that it carries, and with `plain.gm`.
pub fn gxl(input: &[u8]) {
    let project = Project::new("input.gxl", input);
    project.round_trip("import input.gxl", "out.gxl", "import out.gxl");
    project.round_trip("import input.gxl plain.gm", "out.gxl", "import out.gxl plain.gm");
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A target whose files have gone stale would fuzz nothing but the first error.
    #[test]
    fn the_projects_own_files_get_past_every_reader() {
        let project = Project::new("input.grs", include_bytes!("../project/script.grs"));
        assert!(project.check());
        assert!(project.run(&["include input.grs"]));
        assert!(project.round_trip("import graph.grs", "out.grs", "import out.grs"));
        assert!(project.round_trip("import graph.gxl plain.gm", "out.gxl", "import out.gxl"));
        let import = "import shop.ecore";
        assert!(project.round_trip(
            &format!("{import} shop.xmi"),
            "out.xmi",
            &format!("{import} out.xmi")
        ));
    }
}
