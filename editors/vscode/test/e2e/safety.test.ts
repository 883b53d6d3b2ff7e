import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { withEditor } from "./editor";
import { eventually } from "./eventually";

const files = {
  ".vscode/settings.json": JSON.stringify({
    "graphlet.server.path": "no-such-server",
    "graphlet.run.writeOutputs": true,
  }),
  "command.grs": "!mkdir made\ninclude greet.grs\n",
};

const settings = {
  "security.workspace.trust.enabled": true,
  "security.workspace.trust.startupPrompt": "never",
};

test("trust, and a server that is missing or dies", () =>
  withEditor({ files, settings }, async (editor) => {
    await editor.step("an untrusted workspace shows outputs and changes nothing", async () => {
      await editor.open("command.grs");
      await editor.clickLens("Run script");
      await editor.sees(editor.pane("letter.out.xmi"), "Graphlet");
      assert(!editor.exists("made") && !editor.exists("letter.out.xmi"));
    });

    await editor.step("a server that dies can be restarted", async () => {
      const query = ["-g", String(editor.processGroup), "-x", "graphlet"];
      process.kill(Number(execFileSync("pgrep", query)), "SIGKILL");
      await editor.notification("stopped with signal SIGKILL", "Restart");
      await editor.goTo("count.grg", ":rail_Station|;");
      await editor.type("s");
      await editor.page.locator(".squiggly-error").waitFor();
    });

    await editor.step("with trust the workspace chooses a binary, which is missing", async () => {
      await editor.page.locator(".statusbar").getByText("Restricted Mode").click();
      await editor.page
        .getByRole("button", { name: /^Trust/ })
        .first()
        .click();
      await editor.notification("no-such-server was not found");
    });

    await editor.step("with trust a run writes files and starts commands", async () => {
      editor.write(".vscode/settings.json", '{ "graphlet.run.writeOutputs": true }');
      await editor.open("command.grs");
      await editor.clickLens("Run script");
      await eventually(() => {
        assert(editor.exists("made") && editor.exists("letter.out.xmi"));
      });
    });
  }));
