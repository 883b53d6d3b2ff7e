/** What Graphlet adds to the Language Server Protocol. `docs/editor.md` describes it. */

import { type Location, NotificationType } from "vscode-languageclient/node";

export interface InitializationOptions {
  trusted: boolean;
  /** The client shows a run's console and outputs itself, and has the extension's commands. */
  extension: true;
  run: unknown;
}

export const RUN = "graphlet.run";

export interface RunArguments {
  uri: string;
  /** Stop after the command on this line, counted from 0. */
  line?: number;
  /** Add the final graph to the outputs, as XMI. */
  xmi?: boolean;
  /** The text of edited files that are not synced to the server, by URI. */
  unsaved?: Record<string, string>;
}

export interface RunResult {
  success: boolean;
  console: string;
  outputs: Output[];
  error?: { message: string; location?: Location };
}

export interface Output {
  /** The path from the script's folder. */
  name: string;
  text: string;
  /** Where the file belongs on disk. */
  uri: string;
  /** Whether it is on disk already. */
  saved: boolean;
  /** The exact bytes, where they are not `text` in UTF-8. */
  base64?: string;
}

export const GENERATED_MODEL = "graphlet.generatedModel";

export interface GeneratedModel {
  name: string;
  text: string;
}

/** The console text of a run, while it goes on. */
export const CONSOLE = new NotificationType<{ text: string }>("graphlet/console");
