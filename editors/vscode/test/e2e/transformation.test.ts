import assert from "node:assert/strict";
import { test } from "node:test";
import { withEditor } from "./editor";
import { eventually } from "./eventually";

const files = {
  "faulty.grg": "rule divide(var by:int) {\n\tmodify {\n\t\temit(1 / by);\n\t}\n}\n",
  "faulty.grs": 'new graph "faulty.grg"\nexec divide(0)\n',
  "endless.grs": 'new graph "faulty.grg"\nexec true*\n',
};

test("from a squiggle to the emitted XMI", () =>
  withEditor({ files }, async (editor) => {
    const { page } = editor;

    await editor.step("a misspelt type is underlined", async () => {
      await editor.goTo("count.grg", "test station {\n\t:rail_Station|;");
      await editor.press("Backspace", "Backspace");
      await page.locator(".squiggly-error").waitFor();
      await editor.command("Show or Focus Hover");
      await editor.sees(".monaco-hover", "did you mean `rail_Station`?");
      await editor.press("Escape");
    });

    await editor.step("completion offers the right one", async () => {
      await editor.press("Control+Space");
      await editor.sees(".suggest-widget .monaco-list-row.focused", "rail_Station");
    });

    await editor.step("a lens shows the XMI beside the script", async () => {
      await editor.press("Enter");
      await page.locator(".squiggly-error").waitFor({ state: "detached" });
      await editor.open("count.grs");
      await editor.clickLens("Run script");
      await editor.sees(editor.pane("counts.out.xmi"), 'subject="stations" value="6"');
      assert(await editor.pane("count.grs").isVisible());
      assert(!editor.exists("counts.out.xmi"));
    });

    await editor.step("the next run uses unsaved text and refreshes it", async () => {
      await editor.goTo("count.grs", '"stations|"');
      await editor.type(" in all");
      await editor.clickLens("Run script");
      await editor.sees(editor.pane("counts.out.xmi"), 'subject="stations in all" value="6"');
    });

    await editor.step("the output is read-only until a command saves it", async () => {
      await editor.pane("counts.out.xmi").click();
      await editor.type("x");
      await editor.sees(".monaco-editor-overlaymessage", "read-only");
      await editor.command("Graphlet: Save Emitted File");
      await eventually(() => {
        assert.match(editor.read("counts.out.xmi"), /"stations in all" value="6"/);
      });
    });

    await editor.step("an error leads to its line", async () => {
      await editor.open("faulty.grs");
      await editor.command("Graphlet: Run Script");
      await editor.notification("The run failed");
      await editor.pane("faulty.grg").locator(".squiggly-error").waitFor();
      await editor.sees(".statusbar", "Ln 3,");
    });

    await editor.step("an endless run can be cancelled", async () => {
      await editor.open("endless.grs");
      await editor.command("Graphlet: Run Script");
      await editor.notification("Running endless.grs", "Cancel");
      await editor.sees(".output-view", "Cancelled.");
    });
  }));
