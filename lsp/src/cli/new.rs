//! `graphlet new`

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, io};

use super::console::error_line;

const FILES: [(&str, &str); 3] = [
    ("model.gm", include_str!("template/model.gm")),
    ("rules.grg", include_str!("template/rules.grg")),
    ("main.grs", include_str!("template/main.grs")),
];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where the project goes; it is created if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(super) fn run(Arguments { folder }: Arguments) -> io::Result<ExitCode> {
    if let Some(taken) = FILES.iter().map(|(name, _)| folder.join(name)).find(|it| it.exists()) {
        let message = format!("{} exists already, so nothing was written", taken.display());
        return Err(io::Error::other(message));
    }
    let write = || {
        fs::create_dir_all(&folder)?;
        FILES.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))
    };
    write()
        .map_err(|error| io::Error::other(format!("cannot write {}: {error}", folder.display())))?;
    let script = folder.join("main.grs").display().to_string();
    let quote = if script.contains(' ') { "\"" } else { "" };
    error_line(&format!("Created a project. Run it with: graphlet run {quote}{script}{quote}"));
    Ok(ExitCode::SUCCESS)
}
