import assert from "node:assert/strict";
import * as path from "node:path";
import { test } from "node:test";
import { findBinary } from "../src/binary";

test("a configured binary that is missing is named, and no other is tried", async () => {
  const missing = path.join(__dirname, "no-such-binary");
  await assert.rejects(findBinary(missing, __dirname), { message: `${missing} was not found` });
});

test("another program is not taken for the server", async () => {
  await assert.rejects(findBinary(process.execPath, __dirname), /is another program$/);
});
