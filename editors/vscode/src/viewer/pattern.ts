import * as vscode from "vscode";
import { DRAW_PATTERN, type Drawing, type PatternArguments } from "../protocol";
import type { Server } from "../server";
import { Panel } from "./panel";

/** The pause in typing after which the pattern is drawn again. */
const PAUSE_MS = 150;

/** Draws the pattern of a rule, and then follows the typing and the cursor in its file. */
export function registerPatternPicture(context: vscode.ExtensionContext, server: Server): void {
  const panel = new Panel(server);
  let subject: PatternArguments | undefined;
  let timer: NodeJS.Timeout | undefined;

  async function show(chosen: PatternArguments): Promise<void> {
    const current = { ...chosen };
    subject = current;
    await panel.show({
      file: vscode.Uri.parse(current.uri),
      title: "Pattern",
      draw: async (request) => {
        if (request.kind === "layOut") current.request = request;
        const drawing = await server.execute<Drawing>(DRAW_PATTERN, current);
        current.name = drawing.title;
        return drawing;
      },
    });
  }

  function follow(document: vscode.TextDocument): void {
    if (!subject || !panel.isOpen) return;
    const editor = vscode.window.activeTextEditor;
    const isSubject = editor?.document === document && document.uri.toString() === subject.uri;
    // An edit elsewhere, as of the model, may change the same rule.
    subject.position = isSubject ? plain(editor.selection.active) : undefined;
    clearTimeout(timer);
    timer = setTimeout(() => void panel.ask({ kind: "draw" }), PAUSE_MS);
  }

  server.handleCommand(DRAW_PATTERN, show);
  context.subscriptions.push(
    panel,
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme === "file") follow(document);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor: { document } }) => {
      if (document.uri.toString() === subject?.uri) follow(document);
    }),
  );
}

function plain({ line, character }: vscode.Position) {
  return { line, character };
}
