//! What the server offers the client.

use serde_json::json;
use tower_lsp::lsp_types::request::RegisterCapability;
use tower_lsp::lsp_types::*;

use super::features::completion::{NAME_TRIGGERS, PATH_TRIGGERS};
use super::features::{decorations, generated_model};
use super::settings::Settings;
use super::state::State;
use super::{diagnostics, run, viewer};

pub(super) fn of_server(settings: &Settings) -> ServerCapabilities {
    let characters = |all: &[&str]| Some(all.iter().map(ToString::to_string).collect());
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        diagnostic_provider: settings.pulls_diagnostics().then(|| {
            DiagnosticServerCapabilities::Options(DiagnosticOptions {
                identifier: Some(diagnostics::SOURCE.into()),
                inter_file_dependencies: true,
                ..DiagnosticOptions::default()
            })
        }),
        code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
            ..CodeActionOptions::default()
        })),
        document_formatting_provider: Some(OneOf::Left(!settings.extension)),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters(&[&NAME_TRIGGERS[..], &PATH_TRIGGERS].concat()),
            ..CompletionOptions::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(&["(", ","]),
            ..SignatureHelpOptions::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        call_hierarchy_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: decorations::legend(),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..SemanticTokensOptions::default()
            }
            .into(),
        ),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: [run::COMMAND, generated_model::COMMAND]
                .into_iter()
                .chain(viewer::COMMANDS)
                .map(String::from)
                .collect(),
            work_done_progress_options: WorkDoneProgressOptions { work_done_progress: Some(true) },
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..ServerCapabilities::default()
    }
}

impl State {
    /// Asks for what cannot be declared at the start.
    pub(super) fn register_capabilities(&mut self) {
        if self.settings.watches_files() {
            // Of a folder that is moved or deleted, only the folder itself is reported.
            let watchers = json!({ "watchers": [{ "globPattern": "**/*" }] });
            self.register("workspace/didChangeWatchedFiles", watchers);
        }
        if self.settings.extension {
            // Declared for all documents, it would compete with the XML formatter of an `.ecore`.
            let files = json!({ "scheme": "file", "pattern": "**/*.{gm,grg,gri,grs,grsi}" });
            self.register("textDocument/formatting", json!({ "documentSelector": [files] }));
        }
    }

    fn register(&self, method: &str, options: serde_json::Value) {
        let (id, method) = (method.into(), method.into());
        let registrations = vec![Registration { id, method, register_options: Some(options) }];
        self.outbox.request::<RegisterCapability>(RegistrationParams { registrations });
    }
}
