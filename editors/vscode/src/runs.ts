import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";
import { WorkDoneProgress } from "vscode-languageclient/node";
import { Outputs } from "./outputs";
import { CONSOLE, RUN, type RunArguments, type RunResult } from "./protocol";
import { SCRIPT_LANGUAGE, type Server } from "./server";

export interface FinishedRun {
  script: vscode.Uri;
  result: RunResult;
}

/** Runs scripts on the server, and shows their console, outputs and errors. */
export class Runs {
  private readonly console = vscode.window.createOutputChannel("Graphlet");
  private readonly outputs: Outputs;
  private readonly finished = new vscode.EventEmitter<FinishedRun>();
  readonly onDidFinish = this.finished.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.outputs = new Outputs(context);
    server.handleCommand(RUN, (request: RunArguments) => this.run(request));
    context.subscriptions.push(
      this.console,
      this.finished,
      server.onDidCreateClient((client) =>
        client.onNotification(CONSOLE, ({ text }) => {
          this.console.append(text);
        }),
      ),
      vscode.commands.registerCommand("graphlet.runScript", (script?: vscode.Uri) =>
        this.run({ uri: (script ?? activeScript()).toString() }),
      ),
    );
  }

  /** Gives no result if the user cancels. */
  async run(request: RunArguments): Promise<RunResult | undefined> {
    const script = vscode.Uri.parse(request.uri);
    this.console.clear();
    this.console.show(true);
    const result = await this.executeWithProgress(script, { ...request, unsaved: unsavedData() });
    if (!result) {
      this.console.appendLine("Cancelled.");
      return undefined;
    }
    this.finished.fire({ script, result });
    await this.outputs.show(result.outputs, script);
    if (result.error) {
      await this.showError(result.error);
    }
    return result;
  }

  private async executeWithProgress(script: vscode.Uri, request: RunArguments) {
    const client = await this.server.client();
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: `Running ${path.basename(script.fsPath)}`,
      cancellable: true,
    };
    return vscode.window.withProgress(options, async (progress, cancel) => {
      const workDoneToken = randomUUID();
      const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, ({ message }) => {
        progress.report({ message });
      });
      try {
        return await this.server.execute<RunResult>(RUN, request, { cancel, workDoneToken });
      } catch (error) {
        if (cancel.isCancellationRequested) return undefined;
        throw error;
      } finally {
        listener.dispose();
      }
    });
  }

  private async showError({ message, location }: NonNullable<RunResult["error"]>): Promise<void> {
    void vscode.window.showErrorMessage(`The run failed: ${message}`);
    if (location) {
      const client = await this.server.client();
      const { uri, range } = client.protocol2CodeConverter.asLocation(location);
      await vscode.window.showTextDocument(uri, { selection: range });
    }
  }
}

export function activeScript(): vscode.Uri {
  const document = vscode.window.activeTextEditor?.document;
  if (document?.languageId !== SCRIPT_LANGUAGE || document.uri.scheme !== "file") {
    throw new Error("Open a .grs file to run it.");
  }
  return document.uri;
}

/** A script may import a model from a file of any name, which the server has not been sent. */
function unsavedData(): Record<string, string> {
  const edited = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri, languageId }) =>
      isDirty && uri.scheme === "file" && !languageId.startsWith("grgen-"),
  );
  return Object.fromEntries(edited.map((file) => [file.uri.toString(), file.getText()]));
}
