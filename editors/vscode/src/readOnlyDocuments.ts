import * as vscode from "vscode";

/** Documents that exist only in memory. Each stands for a file, whose name picks its language. */
export class ReadOnlyDocuments implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly scheme: string,
    private readonly read: (file: vscode.Uri) => string | Promise<string>,
  ) {
    context.subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
    );
  }

  provideTextDocumentContent(document: vscode.Uri): string | Promise<string> {
    return this.read(fileOf(document));
  }

  refresh(file: vscode.Uri): void {
    this.changed.fire(file.with({ scheme: this.scheme }));
  }

  /** Opens the document for `file` with fresh text, and leaves the focus where it is. */
  async show(file: vscode.Uri, viewColumn: vscode.ViewColumn): Promise<void> {
    this.refresh(file);
    const options = { viewColumn, preserveFocus: true, preview: false };
    await vscode.window.showTextDocument(file.with({ scheme: this.scheme }), options);
  }
}

export function fileOf(document: vscode.Uri): vscode.Uri {
  return document.with({ scheme: "file" });
}

/** The column to the right of the one that shows `file`. */
export function columnBeside(file: vscode.Uri): vscode.ViewColumn {
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === file.toString(),
  );
  return editor?.viewColumn === undefined ? vscode.ViewColumn.Beside : editor.viewColumn + 1;
}
