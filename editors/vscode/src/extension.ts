import type * as vscode from "vscode";
import { registerDebugging } from "./debugging";
import { registerGeneratedModel } from "./generatedModel";
import { registerNewProject } from "./newProject";
import { Runs } from "./runs";
import { Server } from "./server";
import { registerDebugPictures, registerRunPictures } from "./viewer/graphs";
import { registerPatternPicture } from "./viewer/pattern";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  server = new Server(context);
  const runs = new Runs(context, server);
  registerRunPictures(context, server, runs);
  registerDebugPictures(context, server);
  registerPatternPicture(context, server);
  registerDebugging(context, server);
  registerGeneratedModel(context, server);
  registerNewProject(context, server);
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
