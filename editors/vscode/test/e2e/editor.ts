import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { chromium, type Locator, type Page } from "playwright-core";
import { EXTENSION, REPOSITORY } from "../../scripts/paths";
import { type CodeServer, startCodeServer } from "./codeServer";
import { eventually, PATIENCE_MS } from "./eventually";

const SCREENSHOTS = path.join(EXTENSION, ".vscode-test", "screenshots");

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "workbench.editor.enablePreviewFromQuickOpen": false,
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.enabled": false,
};

export interface Options {
  /** Added to a copy of `examples/hello-world`. */
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
}

/** Opens a scratch project in a real VS Code with the `.vsix` installed, for the time of `use`. */
export async function withEditor(options: Options, use: (editor: Editor) => Promise<void>) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "graphlet-"));
  const folder = path.join(home, "hello-world");
  fs.cpSync(path.join(REPOSITORY, "examples", "hello-world"), folder, {
    recursive: true,
    filter: (file) => !file.endsWith(".out.xmi"),
  });
  for (const [name, text] of Object.entries(options.files ?? {})) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }

  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"],
  });
  let server: CodeServer | undefined;
  try {
    server = await startCodeServer(home, { ...SETTINGS, ...options.settings });
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${server.url}/?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    await use(new Editor(page, folder, server.group));
  } finally {
    await browser.close();
    server?.stop();
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = folders.map((folder) => path.join(folder, "chromium")).find(fs.existsSync);
  const found = process.env.CHROMIUM ?? onPath;
  assert(found, "Install chromium, or name a browser of its family in CHROMIUM.");
  return found;
}

/** What a user does in VS Code. */
export class Editor {
  constructor(
    readonly page: Page,
    readonly folder: string,
    readonly processGroup: number,
  ) {}

  /** Runs one step of a test, and leaves a screenshot of its end, good or bad. */
  async step(name: string, act: () => Promise<void>): Promise<void> {
    try {
      await act();
    } finally {
      await this.screenshot(name);
    }
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({
      path: path.join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`),
    });
  }

  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    // This VS Code has no file search, but takes a full path.
    await this.quickOpen(path.join(this.folder, file), path.basename(file));
    await this.page.locator(`.editor-group-container.active [data-uri$="/${file}"]`).waitFor();
  }

  /** Opens `file` and puts the cursor at the `|` of `marked`, a piece of its text on disk. */
  async goTo(file: string, marked: string): Promise<void> {
    const text = this.read(file);
    const start = text.indexOf(marked.replace("|", ""));
    assert(start >= 0, `${file} does not hold ${marked}`);
    const lines = text.slice(0, start + marked.indexOf("|")).split("\n");
    await this.open(file);
    await this.quickOpen(`:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`, "Go to line");
  }

  async quickOpen(input: string, row: string): Promise<void> {
    const rows = this.page.locator(".quick-input-list .monaco-list-row", { hasText: row });
    // A command is listed only once its extension is active, and the list does not refresh.
    await eventually(async () => {
      await this.press("F1");
      await this.page.locator(".quick-input-box input").fill(input, { timeout: 15_000 });
      await rows.first().waitFor({ timeout: 15_000 });
    });
    await rows.first().click();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  async clickLens(title: string, index = 0): Promise<void> {
    await this.page.locator(".codelens-decoration a", { hasText: title }).nth(index).click();
  }

  /** The visible editor whose URI ends with `name`. */
  pane(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"]`).first();
  }

  /** Waits until some element shows text that matches. */
  async sees(where: string | Locator, expected: string | RegExp): Promise<void> {
    const elements = typeof where === "string" ? this.page.locator(where) : where;
    await eventually(async () => {
      const shown = (await elements.allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
      const isShown =
        typeof expected === "string" ? shown.includes(expected) : expected.test(shown);
      assert(isShown, `expected ${expected.toString()} in: ${shown}`);
    });
  }

  async notification(text: string | RegExp, button?: string): Promise<void> {
    const toast = this.page.locator(".notification-toast", { hasText: text }).first();
    await (button
      ? toast.getByRole("button", { name: button, exact: true }).click()
      : toast.waitFor());
  }

  read(file: string): string {
    return fs.readFileSync(path.join(this.folder, file), "utf8");
  }

  write(file: string, text: string): void {
    fs.writeFileSync(path.join(this.folder, file), text);
  }

  exists(file: string): boolean {
    return fs.existsSync(path.join(this.folder, file));
  }
}
