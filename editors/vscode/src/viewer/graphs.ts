import * as path from "node:path";
import * as vscode from "vscode";
import { DEBUG_DRAWING, DEBUG_VIEWER, type Drawing, VIEW_GRAPH } from "../protocol";
import type { Runs } from "../runs";
import type { Server } from "../server";
import { Panel } from "./panel";

/** Shows what a run's `show graph` lines have drawn, in one panel for each script. */
export function registerRunPictures(
  context: vscode.ExtensionContext,
  server: Server,
  runs: Runs,
): void {
  const panels = new Map<string, Panel>();
  context.subscriptions.push(
    runs.onDidFinish(async ({ script, result }) => {
      if (!result.hasPictures) return;
      const uri = script.toString();
      const panel = panels.get(uri) ?? new Panel(server);
      panels.set(uri, panel);
      await panel.show({
        file: script,
        title: `Graph of ${path.basename(script.path)}`,
        draw: (request) => server.execute<Drawing>(VIEW_GRAPH, { uri, request }),
        close: () => {
          // A server that is gone has forgotten the graph already.
          server.execute(VIEW_GRAPH, { uri }).catch(() => undefined);
        },
      });
    }),
  );
}

/** Shows the graph at each stop of the debugger. */
export function registerDebugPictures(context: vscode.ExtensionContext, server: Server): void {
  const panel = new Panel(server);
  context.subscriptions.push(
    panel,
    vscode.debug.onDidReceiveDebugSessionCustomEvent(async ({ session, event, body }) => {
      if (session.type !== "graphlet" || event !== DEBUG_DRAWING) return;
      const file = vscode.Uri.file(String(session.configuration.program));
      await panel.show(
        {
          file,
          title: `Debugging ${path.basename(file.path)}`,
          draw: (request) => session.customRequest(DEBUG_VIEWER, request),
        },
        body as Drawing,
      );
    }),
  );
}
