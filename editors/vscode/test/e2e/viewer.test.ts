import assert from "node:assert/strict";
import { test } from "node:test";
import { withEditor } from "./editor";
import { eventually } from "./eventually";

const files = {
  "look.grs": "import rail.ecore valley.xmi close.grg\ninclude layout.grsi\nshow graph\n",
  "large.grs": 'new graph "large.grg"\nexec (::n)=start ;> leaf(::n)[500000]\nshow graph\n',
  "large.grg":
    "rule start:(Node) { modify { n:Node; return (n); } }\nrule leaf(n:Node) { modify { n --> .; } }\n",
};

test("the viewer shows graphs and patterns", () =>
  withEditor({ files, settings: { "files.simpleDialog.enable": true } }, async (editor) => {
    const viewer = editor.page.frameLocator("iframe.webview:visible").frameLocator("#active-frame");
    const status = viewer.locator("#status");
    const node = (text: string) => viewer.locator(".node", { hasText: text });

    await editor.step("show graph opens the viewer", async () => {
      await editor.open("look.grs");
      await editor.clickLens("Run script");
      await node("Dock").locator("ellipse").waitFor();
      assert.equal(await viewer.locator(".group").count(), 1);
    });

    await editor.step("a search and a click show attributes", async () => {
      await viewer.locator("#search").fill("dock");
      await editor.sees(viewer.locator("#finds"), "1 found");
      await node("Dock").click();
      await editor.sees(viewer.locator("#details"), /_name\s+Dock/);
    });

    await editor.step("a type leads to its declaration", async () => {
      await viewer.getByRole("button", { name: "rail_Station" }).click();
      await editor.pane("rail.ecore").waitFor();
    });

    await editor.step("the picture is saved as SVG", async () => {
      await viewer.locator("#search").fill("");
      await viewer.locator("#export").click();
      await eventually(async () => {
        const input = editor.page.locator(".quick-input-box input");
        assert.match(await input.inputValue(), /look\.svg$/);
      });
      await editor.press("Enter");
      await eventually(() => {
        assert.match(editor.read("look.svg"), /^<svg.*fill="rgb\(173, 209, 245\)".*>Dock</s);
      });
    });

    await editor.step("a graph of a million elements expands on demand", async () => {
      await editor.open("large.grs");
      await editor.clickLens("Run script");
      await editor.sees(status, "499,941 nodes and 499,941 edges hidden");
      await viewer.locator(".badge.more").click();
      await editor.sees(status, "499,929 nodes");
      await viewer.locator("#search").fill("$F4240");
      await viewer.locator("#search").press("Enter");
      await editor.sees(viewer.locator("#finds"), "1 of 1 shown");
      await viewer.locator("#search").fill("");
    });

    await editor.step("a lens draws a pattern", async () => {
      await editor.open("close.grg");
      await editor.clickLens("Draw pattern", 1);
      await node("t:rail_Track").and(viewer.locator(".mark-deleted")).waitFor();
    });

    await editor.step("the pattern follows the typing", async () => {
      await editor.goTo("close.grg", "independent { t --> s; }|");
      await editor.type(" negative { t <-- other:Node; }");
      await node("other:Node").and(viewer.locator(".mark-forbidden")).waitFor();
    });

    await editor.step("the viewer takes the light theme", async () => {
      await editor.command("Toggle between Light/Dark Themes");
      await viewer.locator("body.vscode-light").waitFor();
    });
  }));
