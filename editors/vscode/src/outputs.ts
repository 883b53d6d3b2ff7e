import * as vscode from "vscode";
import type { Output } from "./protocol";
import { columnBeside, fileOf, ReadOnlyDocuments } from "./readOnlyDocuments";

/** A run that writes more files than this asks which ones to open. */
const MAX_OPENED = 12;

/** The files that runs have written, as read-only documents until the user saves them. */
export class Outputs {
  private readonly byFile = new Map<string, Output>();
  private readonly documents: ReadOnlyDocuments;
  private latest: Output[] = [];

  constructor(context: vscode.ExtensionContext) {
    this.documents = new ReadOnlyDocuments(
      context,
      "graphlet-output",
      (file) => this.byFile.get(file.toString())?.text ?? "Run the script again to see this file.",
    );
    context.subscriptions.push(
      vscode.commands.registerCommand("graphlet.saveOutput", (document?: vscode.Uri) => {
        const shown = document ?? vscode.window.activeTextEditor?.document.uri;
        const output = shown && this.byFile.get(fileOf(shown).toString());
        return saveAll(output ? [output] : []);
      }),
      vscode.commands.registerCommand("graphlet.saveAllOutputs", () => saveAll(this.latest)),
    );
  }

  async show(outputs: Output[], script: vscode.Uri): Promise<void> {
    this.latest = outputs;
    for (const output of outputs) {
      const file = vscode.Uri.parse(output.uri);
      this.byFile.set(file.toString(), output);
      this.documents.refresh(file);
    }
    const column = columnBeside(script);
    for (const output of outputs.length > MAX_OPENED ? await pick(outputs) : outputs) {
      await this.documents.show(vscode.Uri.parse(output.uri), column);
    }
  }
}

async function pick(outputs: Output[]): Promise<Output[]> {
  const picked = await vscode.window.showQuickPick(
    outputs.map((output) => ({ label: output.name, output })),
    { canPickMany: true, title: `The run wrote ${outputs.length} files. Open which?` },
  );
  return picked?.map(({ output }) => output) ?? [];
}

async function saveAll(outputs: Output[]): Promise<void> {
  if (outputs.length === 0) {
    throw new Error("There is no emitted file to save. Run a script first.");
  }
  const saved: string[] = [];
  for (const output of outputs) {
    const target = await chooseTarget(vscode.Uri.parse(output.uri));
    if (!target) break;
    const bytes = output.base64 ? Buffer.from(output.base64, "base64") : Buffer.from(output.text);
    await vscode.workspace.fs.writeFile(target, bytes);
    saved.push(vscode.workspace.asRelativePath(target));
  }
  if (saved.length > 0) {
    void vscode.window.showInformationMessage(`Saved ${saved.join(", ")}.`);
  }
}

/** The script chose the path, so the user confirms any that is not in a trusted workspace. */
async function chooseTarget(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  const isSafe = vscode.workspace.isTrusted && vscode.workspace.getWorkspaceFolder(file);
  return isSafe ? file : vscode.window.showSaveDialog({ defaultUri: file });
}
