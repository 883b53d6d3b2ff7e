import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { EXTENSION } from "../scripts/paths";

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new Registry({
  onigLib: loadWASM(wasm).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: (scope) => {
    const name = scope.split(".")[2] ?? "common";
    const file = path.join(EXTENSION, "syntaxes", `${name}.tmLanguage.json`);
    return Promise.resolve(parseRawGrammar(fs.readFileSync(file, "utf8"), file));
  },
});

/** Checks the innermost scope of the first token with each given text. */
async function assertScopes(language: string, source: string, expected: Record<string, string>) {
  const grammar = await registry.loadGrammar(`source.grgen.${language}`);
  assert(grammar);
  const actual: Record<string, string | undefined> = {};
  let state = INITIAL;
  for (const line of source.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const { startIndex, endIndex, scopes } of tokens) {
      const text = line.slice(startIndex, endIndex).trim();
      if (Object.hasOwn(expected, text)) actual[text] ??= scopes.at(-1)?.replace(/\.grgen$/, "");
    }
  }
  assert.deepEqual(actual, expected);
}

test("a model", () =>
  assertScopes("model", "abstract node class Town extends Place { size:int = 0x1F; } // c", {
    abstract: "storage.modifier",
    node: "storage.type",
    Town: "entity.name.type",
    Place: "entity.other.inherited-class",
    size: "variable.other",
    int: "support.type.primitive",
    "0x1F": "constant.numeric",
    "// c": "comment.line.double-slash",
  }));

test("a rule", () =>
  assertScopes(
    "rules",
    '#using "m.gm"\nrule r { a:_p::_Town -e:road-> b; modify { eval { e.index = ::g; } } }',
    {
      "#using": "keyword.control.directive",
      "m.gm": "string.quoted.double",
      r: "entity.name.function",
      _Town: "entity.name.type",
      road: "entity.name.type",
      "->": "keyword.operator.arrow",
      modify: "keyword.control.pattern",
      index: "variable.other.property",
      "::g": "variable.other.global",
    },
  ));

test("a script, with a continued line", () =>
  assertScopes("script", "import a.ecore\nexec a* \\\n ;> show(1) # why\ndump set node N\n!ls -l", {
    import: "keyword.control.command",
    "a.ecore": "string.unquoted.path",
    ";>": "keyword.operator",
    show: "entity.name.function",
    "# why": "comment.line.number-sign",
    dump: "keyword.control.command",
    node: "keyword.other",
    "ls -l": "string.unquoted.shell",
  }));
