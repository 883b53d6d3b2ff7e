import * as path from "node:path";
import * as vscode from "vscode";
import { activeScript } from "./runs";
import { SCRIPT_LANGUAGE, type Server } from "./server";

const TYPE = "graphlet";
const COMMAND = "graphlet.debugScript";

/** Debugs scripts with `graphlet dap`: from F5, a launch configuration, a command or a lens. */
export function registerDebugging(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor: async () =>
        new vscode.DebugAdapterExecutable(await server.binary(), ["dap"]),
    }),
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      // F5 with no launch.json gives an empty configuration.
      resolveDebugConfiguration: (folder, configuration) => {
        const whole = configuration.request
          ? configuration
          : { ...configuration, ...launchOf(activeScript()) };
        return { workspaceFolder: folder?.uri.fsPath, ...whole };
      },
    }),
    vscode.commands.registerCommand(COMMAND, (script: vscode.Uri = activeScript()) =>
      vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(script), {
        ...launchOf(script),
        // A run with nothing to stop at would be over before there is anything to see.
        stopOnEntry: !hasBreakpoints(),
      }),
    ),
    vscode.languages.registerCodeLensProvider(
      { language: SCRIPT_LANGUAGE, scheme: "file" },
      {
        provideCodeLenses: ({ uri }) => [
          new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
            title: "Debug",
            command: COMMAND,
            arguments: [uri],
          }),
        ],
      },
    ),
  );
}

function launchOf({ fsPath }: vscode.Uri): vscode.DebugConfiguration {
  return { type: TYPE, request: "launch", name: `Debug ${path.basename(fsPath)}`, program: fsPath };
}

function hasBreakpoints(): boolean {
  return vscode.debug.breakpoints.some(
    (breakpoint) =>
      breakpoint.enabled &&
      breakpoint instanceof vscode.SourceBreakpoint &&
      /\.(grs|grsi|grg|gri|gm)$/i.test(breakpoint.location.uri.path),
  );
}
