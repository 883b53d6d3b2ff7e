/** What Graphlet adds to the Language Server Protocol. `docs/editor.md` describes it. */

import { type Location, NotificationType, type Position } from "vscode-languageclient/node";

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
  /** Whether the run has shown a graph. */
  hasPictures: boolean;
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

export const VIEWER_PAGE = "graphlet.viewerPage";
export const VIEW_GRAPH = "graphlet.viewGraph";
export const DRAW_PATTERN = "graphlet.drawPattern";
/** An event of the debug adapter, with a drawing as its body. */
export const DEBUG_DRAWING = "graphlet/drawing";
/** A request to the debug adapter, which takes a viewer request and gives a drawing. */
export const DEBUG_VIEWER = "graphlet/viewer";

/** The page makes these, and the extension passes them on. `docs/viewer.md` lists their kinds. */
export interface ViewerRequest {
  kind: string;
}

/** As far as the extension reads it. The rest is for the page. */
export interface Drawing {
  title: string;
  elements: { id: string; declaration?: { path: string; line: number } }[];
}

export interface PatternArguments {
  uri: string;
  position?: Position;
  /** The rule to draw if none is at `position`. */
  name?: string;
  request?: ViewerRequest;
}
