//! What the user has chosen, and what the client can do.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::lsp_types::InitializeParams;

#[derive(Clone, Default)]
pub(super) struct Settings {
    /// Fixed at the start, so that no workspace setting can grant it.
    pub(super) trusted: bool,
    /// The client is Graphlet's extension, which shows runs itself.
    pub(super) extension: bool,
    pub(super) run: RunSettings,
    capabilities: Value,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct RunSettings {
    pub(super) write_outputs: bool,
    /// In megabytes. Zero leaves the choice to the engine.
    pub(super) memory_limit: u64,
}

impl Settings {
    pub(super) fn new(params: &InitializeParams) -> Self {
        let options = params.initialization_options.as_ref().unwrap_or(&Value::Null);
        let mut settings = Self {
            trusted: options["trusted"] == true,
            extension: options["extension"] == true,
            run: RunSettings::default(),
            capabilities: serde_json::to_value(&params.capabilities).unwrap_or_default(),
        };
        settings.update(options);
        settings
    }

    /// Takes the settings that can change, from the `graphlet` section.
    pub(super) fn update(&mut self, section: &Value) {
        match Option::deserialize(&section["run"]) {
            Ok(run) => self.run = run.unwrap_or(self.run),
            Err(error) => eprintln!("warning: the `run` settings are ignored: {error}"),
        }
    }

    /// Whether the client has the capability at a JSON pointer, such as `/window/showDocument`.
    pub(super) fn supports(&self, capability: &str) -> bool {
        self.capabilities.pointer(capability).is_some_and(|it| !it.is_null() && *it != false)
    }

    pub(super) fn watches_files(&self) -> bool {
        self.supports("/workspace/didChangeWatchedFiles/dynamicRegistration")
    }

    /// VS Code offers to pull, but would then leave hidden tabs out of date.
    pub(super) fn pulls_diagnostics(&self) -> bool {
        self.supports("/textDocument/diagnostic") && !self.extension
    }
}
