import * as vscode from "vscode";
import { GENERATED_MODEL, type GeneratedModel } from "./protocol";
import { columnBeside, ReadOnlyDocuments } from "./readOnlyDocuments";
import type { Server } from "./server";

const SUFFIX = "__ecore.gm";

/** Shows the `.gm` that an `.ecore` stands for, and keeps it in step with the `.ecore`. */
export function registerGeneratedModel(context: vscode.ExtensionContext, server: Server): void {
  const documents = new ReadOnlyDocuments(context, "graphlet-model", async (model) => {
    const ecore = model.with({ path: `${model.path.slice(0, -SUFFIX.length)}.ecore` });
    return (await server.execute<GeneratedModel>(GENERATED_MODEL, { uri: ecore.toString() })).text;
  });
  context.subscriptions.push(
    vscode.commands.registerCommand("graphlet.showGeneratedModel", (chosen?: vscode.Uri) => {
      const ecore = chosen ?? vscode.window.activeTextEditor?.document.uri;
      const model = ecore && modelOf(ecore);
      if (!model) {
        throw new Error("Open an .ecore file to see its generated model.");
      }
      return documents.show(model, columnBeside(ecore));
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      const model = modelOf(document.uri);
      if (model) documents.refresh(model);
    }),
  );
}

function modelOf(ecore: vscode.Uri): vscode.Uri | undefined {
  const path = ecore.path.replace(/\.ecore$/, SUFFIX);
  return ecore.scheme === "file" && path !== ecore.path ? ecore.with({ path }) : undefined;
}
