import * as path from "node:path";
import * as vscode from "vscode";
import { messageOf } from "../errors";
import { type Drawing, VIEWER_PAGE, type ViewerRequest } from "../protocol";
import { columnBeside } from "../readOnlyDocuments";
import type { Server } from "../server";

/** Where a panel's drawings come from. */
export interface Source {
  /** The file that the panel opens beside, and whose name an exported picture takes. */
  file: vscode.Uri;
  title: string;
  draw(request: ViewerRequest): Thenable<Drawing>;
  /** Called when the user closes the panel. */
  close?(): void;
}

/** What the page posts. */
type Message =
  | { kind: "ready" }
  | { kind: "request"; request: ViewerRequest }
  | { kind: "declaration"; id: string }
  | { kind: "save"; svg: string };

/** A webview that holds the viewer's page. It opens for its first drawing, and again if closed. */
export class Panel {
  private webview?: vscode.WebviewPanel;
  private source?: Source;
  private drawing?: Drawing;
  /** Counts the drawings asked for, so that a late answer does not replace a newer one. */
  private turn = 0;

  constructor(private readonly server: Server) {}

  get isOpen(): boolean {
    return this.webview !== undefined;
  }

  /** Brings the panel forward, with `drawing` or else with what the source draws. */
  async show(source: Source, drawing?: Drawing): Promise<void> {
    this.source = source;
    if (this.webview) {
      this.webview.title = source.title;
      if (!this.webview.visible) this.webview.reveal(undefined, true);
    }
    const opened = this.webview ? undefined : this.open(source);
    await Promise.all([opened, this.update(() => drawing ?? source.draw({ kind: "draw" }))]);
  }

  /** Asks the source. If that fails, the old picture stays and its status line says why. */
  async ask(request: ViewerRequest): Promise<void> {
    const { source } = this;
    if (source) await this.update(() => source.draw(request));
  }

  dispose(): void {
    this.webview?.dispose();
  }

  private async open({ file, title }: Source): Promise<void> {
    const panel = vscode.window.createWebviewPanel(
      "graphlet.viewer",
      title,
      { viewColumn: columnBeside(file), preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] },
    );
    this.webview = panel;
    panel.webview.onDidReceiveMessage((message: Message) => this.receive(message));
    panel.onDidDispose(() => {
      this.source?.close?.();
      this.webview = this.source = this.drawing = undefined;
    });
    const { html } = await this.server.execute<{ html: string }>(VIEWER_PAGE, {});
    if (this.webview === panel) panel.webview.html = html;
  }

  private async update(draw: () => Drawing | Thenable<Drawing>): Promise<void> {
    const turn = ++this.turn;
    try {
      const drawing = await draw();
      if (turn !== this.turn) return;
      this.drawing = drawing;
      await this.webview?.webview.postMessage({ drawing });
    } catch (error) {
      if (turn === this.turn) await this.webview?.webview.postMessage({ note: messageOf(error) });
    }
  }

  private async receive(message: Message): Promise<void> {
    try {
      switch (message.kind) {
        case "ready":
          await this.webview?.webview.postMessage({ drawing: this.drawing });
          break;
        case "request":
          await this.ask(message.request);
          break;
        case "declaration":
          await this.openDeclaration(message.id);
          break;
        case "save":
          await this.save(message.svg);
      }
    } catch (error) {
      void vscode.window.showErrorMessage(messageOf(error));
    }
  }

  /** The page names an element and not a path, so it can open no file of its own choice. */
  private async openDeclaration(id: string): Promise<void> {
    const declaration = this.drawing?.elements.find((element) => element.id === id)?.declaration;
    if (!declaration) return;
    const start = new vscode.Position(declaration.line - 1, 0);
    await vscode.window.showTextDocument(vscode.Uri.file(declaration.path), {
      selection: new vscode.Range(start, start),
      viewColumn: Math.max((this.webview?.viewColumn ?? 1) - 1, 1),
    });
  }

  private async save(svg: string): Promise<void> {
    const file = this.source?.file;
    const target = await vscode.window.showSaveDialog({
      defaultUri: file && vscode.Uri.joinPath(file, "..", `${path.parse(file.path).name}.svg`),
      filters: { SVG: ["svg"] },
    });
    if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
  }
}
