import { spawn } from "node:child_process";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  ExecuteCommandRequest,
  LanguageClient,
  type LanguageClientOptions,
} from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { messageOf } from "./errors";
import type { InitializationOptions } from "./protocol";

export const SCRIPT_LANGUAGE = "grgen-script";

const SYNCED_DOCUMENTS = [
  ...["grgen-model", "grgen-rules", SCRIPT_LANGUAGE].map((language) => ({
    scheme: "file",
    language,
  })),
  // By name, so that these files keep their own language mode.
  { scheme: "file", pattern: "**/*.ecore" },
];

type CommandHandler = (argument: never) => Promise<unknown>;

/** The language server's process and its client, across restarts. */
export class Server {
  readonly log = vscode.window.createOutputChannel("Graphlet Server", { log: true });
  private readonly created = new vscode.EventEmitter<LanguageClient>();
  /** Fires for each new client before it starts: the place to listen for notifications. */
  readonly onDidCreateClient = this.created.event;
  private readonly handlers = new Map<string, CommandHandler>();
  private running: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.created,
      vscode.commands.registerCommand("graphlet.restartServer", () => this.restart()),
      vscode.commands.registerCommand("graphlet.showLog", () => {
        this.log.show();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration("graphlet.server")) {
          await this.restart();
        } else if (change.affectsConfiguration("graphlet.run")) {
          const settings = { graphlet: { run: configuration().get("run") } };
          const client = await this.running;
          await client?.sendNotification(DidChangeConfigurationNotification.type, { settings });
        }
      }),
    );
  }

  /** The path of a working `graphlet`. VS Code hides an untrusted workspace's setting. */
  binary(): Promise<string> {
    return findBinary(configuration().get("server.path", ""), this.context.extensionPath);
  }

  async client(): Promise<LanguageClient> {
    const client = await this.running;
    if (!client?.isRunning()) {
      throw new Error('The Graphlet server is not running. Try "Graphlet: Restart Server".');
    }
    return client;
  }

  /** Takes over a server command that a lens names, to show its result. */
  handleCommand(command: string, handler: CommandHandler): void {
    this.handlers.set(command, handler);
  }

  async execute<Result>(
    command: string,
    argument: unknown,
    options: { cancel?: vscode.CancellationToken; workDoneToken?: string } = {},
  ): Promise<Result> {
    const params = { command, arguments: [argument], workDoneToken: options.workDoneToken };
    const client = await this.client();
    return (await client.sendRequest(ExecuteCommandRequest.type, params, options.cancel)) as Result;
  }

  async restart(): Promise<void> {
    this.running = this.stop().then(() => this.start());
    await this.running;
  }

  async stop(): Promise<void> {
    const client = await this.running;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${messageOf(error)}`);
    });
  }

  private async start(): Promise<LanguageClient | undefined> {
    try {
      const client = this.createClient(await this.binary());
      this.created.fire(client);
      await client.start();
      return client;
    } catch (error) {
      void this.offerRestart(`Graphlet could not start: ${messageOf(error)}.`);
      return undefined;
    }
  }

  private createClient(binary: string): LanguageClient {
    const launch = () => {
      const child = spawn(binary, ["lsp"], { env: { RUST_BACKTRACE: "1", ...process.env } });
      child.on("exit", (status, signal) => {
        if (status !== 0) {
          const cause = signal ? `signal ${signal}` : `exit status ${status ?? "unknown"}`;
          void this.offerRestart(`The Graphlet server stopped with ${cause}.`);
        }
      });
      return Promise.resolve(child);
    };
    return new LanguageClient("graphlet", "Graphlet", launch, this.clientOptions());
  }

  private clientOptions(): LanguageClientOptions {
    const initializationOptions: InitializationOptions = {
      trusted: vscode.workspace.isTrusted,
      extension: true,
      run: configuration().get("run"),
    };
    return {
      documentSelector: SYNCED_DOCUMENTS,
      outputChannel: this.log,
      initializationOptions,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        // The process's exit is reported instead, since it knows the cause.
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
      middleware: {
        executeCommand: (command, args, next) =>
          this.handlers.get(command)?.(args[0] as never) ?? (next(command, args) as unknown),
      },
    };
  }

  private async offerRestart(message: string): Promise<void> {
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Restart", "Show Log", "Settings");
    if (choice === "Restart") {
      await this.restart();
    } else if (choice === "Show Log") {
      this.log.show();
    } else if (choice === "Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "graphlet.server.path");
    }
  }
}

function configuration(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("graphlet");
}
