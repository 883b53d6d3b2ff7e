import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { withEditor } from "./editor";
import { eventually } from "./eventually";

const files = {
  "rebuild.grg": `using rail__ecore;

rule rebuild(var name:string) {
\told:rail_Station <-- track:rail_Track;
\tnegative { other:rail_Track --> old; }

\treplace {
\t\ttrack -:rail_Track_to-> fresh:rail_Station;
\t\teval { fresh._name = name; }
\t}
}
`,
  "idle.grg": "pattern Spare {\n}\n\ntest idle(var limit:int) {\n}\n",
  "untidy.grg": "test   untidy{\nn:Node;\n}\n",
};

const VISIBLE = ".editor-group-container.active .view-lines";
const SIDE_BAR = ".part.sidebar";

test("each editor feature", () =>
  withEditor({ files }, async (editor) => {
    const { page } = editor;
    const word = (text: string) => page.locator(VISIBLE).getByText(text, { exact: true }).first();

    await editor.step("semantic tokens and inlay hints", async () => {
      await editor.open("rebuild.grg");
      await editor.sees(VISIBLE, "deletes old");
      await eventually(async () => {
        assert.match((await word("old").getAttribute("class")) ?? "", /mtks/);
        assert.match((await word("fresh").getAttribute("class")) ?? "", /mtkb/);
        assert.match((await word("other").getAttribute("class")) ?? "", /mtki/);
      });
    });

    await editor.step("hover", async () => {
      await editor.goTo("rebuild.grg", "track:rail_Tr|ack");
      await editor.command("Show or Focus Hover");
      await editor.sees(".monaco-hover", "A one-way line.");
    });

    await editor.step("definition in the ecore", async () => {
      await editor.press("Escape");
      await editor.command("Go to Definition");
      await editor.sees(editor.pane("rail.ecore"), 'name="Track"');
      await editor.sees(".statusbar", "XML");
    });

    await editor.step("generated model", async () => {
      await editor.command("Graphlet: Show Generated Model");
      await editor.sees(editor.pane("rail__ecore.gm"), "node class rail_Track");
      await editor.command("View: Close All Editor Groups");
    });

    await editor.step("type definition", async () => {
      await editor.goTo("rebuild.grg", "fre|sh._name");
      await editor.command("Go to Type Definition");
      await editor.pane("rail.ecore").waitFor();
    });

    await editor.step("highlights, selection and folding", async () => {
      await editor.goTo("rebuild.grg", "fre|sh._name");
      await page.locator(".wordHighlightStrong").first().waitFor();
      await editor.command("Expand Selection");
      await editor.command("Expand Selection");
      await editor.sees(".statusbar", `(${"fresh._name".length} selected)`);
      await editor.command("Fold All");
      await word("negative").waitFor({ state: "detached" });
      await editor.command("Unfold All");
    });

    await editor.step("quick fix", async () => {
      await editor.goTo("rebuild.grg", "fresh._|name");
      await editor.press("Backspace");
      await page.locator(".squiggly-error").waitFor();
      await editor.press("Control+.");
      await editor.sees(".action-widget", "_name");
      await editor.screenshot("quick fix menu");
      await editor.press("Enter");
      await page.locator(".squiggly-error").waitFor({ state: "detached" });
    });

    await editor.step("lints", async () => {
      await editor.goTo("idle.grg", "lim|it");
      await editor.sees(".squiggly-inline-unnecessary", /Spare\s+limit/);
      await editor.command("Show or Focus Hover");
      await editor.sees(".monaco-hover", "the parameter `limit` is never used");
    });

    await editor.step("symbols", async () => {
      await editor.quickOpen("#closeStationAnd", "close.grg");
      await editor.pane("close.grg").waitFor();
      await editor.quickOpen("@closeStationAnd", "closeStationAndTracks");
    });

    await editor.step("signature help", async () => {
      await editor.goTo("count.grs", '"loops", |::n');
      await editor.command("Trigger Parameter Hints");
      await editor.sees(".parameter-hints-widget .parameter.active", "value:int");
    });

    await editor.step("links", async () => {
      await editor.goTo("count.grs", "include lay|out");
      await page.locator(".detected-link").first().waitFor();
      await editor.command("Open Link");
      await editor.pane("layout.grsi").waitFor();
    });

    await editor.step("references", async () => {
      await editor.goTo("report.gri", "rule rep|ort(");
      await editor.command("References: Find All References");
      await editor.sees(SIDE_BAR, "6 results in 2 files");
    });

    await editor.step("call hierarchy", async () => {
      await editor.goTo("close.grg", "rule close|Station(");
      await editor.command("Calls: Show Call Hierarchy");
      await editor.sees(SIDE_BAR, /closeStation[^]*close\.grs/);
    });

    await editor.step("type hierarchy", async () => {
      await editor.goTo("assets.ecore", 'name="As|set"');
      await editor.command("Types: Show Type Hierarchy");
      await editor.sees(SIDE_BAR, /Asset[^]*Building[^]*Line/);
    });

    await editor.step("formatting", async () => {
      await editor.open("untidy.grg");
      await editor.command("Format Document");
      await editor.sees(VISIBLE, "test untidy {");
    });

    await editor.step("rename", async () => {
      await editor.goTo("greet.grg", "card:mail_Post|card");
      await editor.press("F2");
      await page.locator(".rename-box input").fill("Note");
      await editor.press("Enter");
      await editor.notification("not migrated");
      await editor.sees(VISIBLE, "mail_Note");
      await eventually(() => {
        assert.match(editor.read("mail.ecore"), /name="Note"/);
      });
    });

    await editor.step("a file that is deleted and comes back", async () => {
      await editor.open("reverse.grs");
      const rules = editor.read("reverse.grg");
      fs.rmSync(path.join(editor.folder, "reverse.grg"));
      await page.locator(".squiggly-error").waitFor();
      editor.write("reverse.grg", rules);
      await page.locator(".squiggly-error").waitFor({ state: "detached" });
    });

    await editor.step("walkthrough", async () => {
      await editor.command("Welcome: Open Walkthrough");
      await page.locator(".quick-input-list .monaco-list-row", { hasText: "Graphlet" }).click();
      await editor.sees(".gettingStartedContainer", "Bring your Ecore models");
    });

    await editor.step("new project", async () => {
      await editor.command("Graphlet: New Project");
      await editor.sees(".quick-input-message", "The folder to create");
      await editor.press("Enter");
      await editor.clickLens("Run script");
      await editor.sees(".output-view", "with result: True");
    });
  }));
