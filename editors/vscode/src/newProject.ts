import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { callBinary } from "./binary";
import type { Server } from "./server";

export function registerNewProject(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.commands.registerCommand("graphlet.newProject", () => createProject(server)),
  );
}

async function createProject(server: Server): Promise<void> {
  const parent = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
  const name = "my-transformation";
  const suggestion = path.join(parent, name);
  const answer = await vscode.window.showInputBox({
    prompt: "The folder to create",
    value: suggestion,
    valueSelection: [suggestion.length - name.length, suggestion.length],
  });
  if (!answer) return;

  const folder = vscode.Uri.file(path.resolve(parent, answer));
  await callBinary(await server.binary(), ["new", folder.fsPath]);
  if (!vscode.workspace.getWorkspaceFolder(folder)) {
    await vscode.commands.executeCommand("vscode.openFolder", folder);
    return;
  }
  const files = await vscode.workspace.fs.readDirectory(folder);
  const script = files.find(([file]) => file.endsWith(".grs"));
  if (script) {
    await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, script[0]));
  }
}
