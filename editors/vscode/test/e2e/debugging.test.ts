import assert from "node:assert/strict";
import { test } from "node:test";
import { withEditor } from "./editor";
import { eventually } from "./eventually";

const files = {
  "close-loops.grg":
    "using rail__ecore;\n\nrule closeLoop {\n\ts:rail_Station <-:rail_Track_from- t:rail_Track -:rail_Track_to-> s;\n" +
    "\tmodify {\n\t\tdelete(t);\n\t}\n}\n",
  "close-loops.grs":
    "import rail.ecore valley.xmi close-loops.grg\ninclude layout.grsi\ndebug exec closeLoop*\n",
};

test("the debugger stops at the one loop and marks it", () =>
  withEditor({ files }, async (editor) => {
    const { page } = editor;
    const viewer = page.frameLocator("iframe.webview:visible").frameLocator("#active-frame");
    const marked = (mark: string) => viewer.locator(`.node.mark-${mark}`);
    const stopsAt = (text: string) => editor.sees(".debug-call-stack", text);

    await editor.step("F5 runs to a breakpoint in a pattern", async () => {
      await editor.goTo("count.grg", "\t|s:rail_Station <-:rail_Track_from-");
      await editor.press("F9");
      await editor.open("count.grs");
      await editor.press("F5");
      await stopsAt("rule loop");
      await editor.sees(".debug-variables", /s =\s+\S+:rail_Station/);
    });

    await editor.step("the picture names the match", async () => {
      await marked("matched").filter({ hasText: "Dock" }).waitFor();
      assert.deepEqual(await viewer.locator(".badge.name").allTextContents(), ["s"]);
      assert.equal(await marked("matched").count(), 2);
    });

    await editor.step("there is no second match", async () => {
      await editor.command("Debug: Continue");
      await eventually(() => {
        assert.match(editor.read("counts.out.xmi"), /subject="loops" value="1".*"dangling"/s);
      });
      await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    });

    await editor.step("the lens starts at the first command", async () => {
      await editor.command("Remove All Breakpoints");
      await editor.open("close-loops.grs");
      await editor.clickLens("Debug");
      await stopsAt("script close-loops.grs");
      await editor.command("Debug: Continue");
      await stopsAt("sequence");
    });

    await editor.step("a step shows what the rewrite deletes", async () => {
      await editor.command("Debug: Step Into");
      await stopsAt("rule closeLoop");
      await editor.command("Debug: Step Over");
      await marked("deleted").filter({ hasText: "rail_Track" }).waitFor();
    });

    await editor.step("a step back brings it back", async () => {
      await page.locator(".debug-toolbar").getByRole("button", { name: "Step Back" }).click();
      await marked("matched").filter({ hasText: "rail_Track" }).waitFor();
    });

    await editor.step("the debugger in the light theme", async () => {
      await editor.command("Toggle between Light/Dark Themes");
      await viewer.locator("body.vscode-light").waitFor();
    });
  }));
