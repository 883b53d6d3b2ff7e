//! The file that an exported graph names as the source of its model.

use std::path::Path;

use graphlet_analysis::FileKind;
use graphlet_analysis::ir::Program;

use crate::files::relative_to;
use crate::machine::Machine;

/// The path as seen from the folder of `exported`. An `.ecore` file goes by the name of the model
/// that GrGen.NET generates from it, which both tools understand.
pub(super) fn model_file(m: &mut Machine, exported: &Path, prefers_rules: bool) -> String {
    let file = best_source(&m.program, prefers_rules).unwrap_or(Path::new(""));
    if file.as_os_str().is_empty() || !m.host.exists(file) {
        let exported = exported.display();
        m.host.report(&format!("Warning: {exported} needs a model, and this one is in no file"));
    }
    let mut path = relative_to(exported.parent().unwrap_or(Path::new("")), file);
    if FileKind::of(file) == Some(FileKind::Ecore) {
        path.set_extension("");
        path.as_mut_os_string().push("__ecore.gm");
    }
    path.to_string_lossy().replace('\\', "/")
}

/// The only model, or else the rules, which load all models.
fn best_source(program: &Program, prefers_rules: bool) -> Option<&Path> {
    let of_kind = |kind| {
        let paths = program.sources.iter().map(|source| source.path.as_path());
        paths.filter(move |path| FileKind::of(path) == Some(kind))
    };
    let mut models: Vec<_> = of_kind(FileKind::Model).collect();
    if models.is_empty() {
        let packages = program.model.ecore.iter().flat_map(|metamodel| &metamodel.packages);
        models.extend(packages.filter_map(|package| Some(&*package.named.place.as_ref()?.path)));
        models.dedup();
    }
    match models[..] {
        [only] if !prefers_rules => Some(only),
        _ => of_kind(FileKind::Rules).next().or(models.first().copied()),
    }
}
