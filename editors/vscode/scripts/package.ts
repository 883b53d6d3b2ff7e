/**
 * Builds `graphlet.vsix` with the server inside.
 *
 *   --binary PATH   use this server instead of making a release build
 *   --target NAME   the VS Code platform that the server is for; by default this machine's
 */

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { BINARY_NAME } from "../src/binary";
import { bundle } from "./bundle";
import { ownLicense, thirdPartyLicenses } from "./licenses";
import { EXTENSION, REPOSITORY, VSIX } from "./paths";

function buildServer(): string {
  const args = ["build", "--release", "--locked", "--package", "graphlet"];
  execFileSync("cargo", args, { cwd: REPOSITORY, stdio: "inherit" });
  const target = path.resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target");
  return path.join(target, "release", BINARY_NAME);
}

const { values } = parseArgs({
  options: { binary: { type: "string" }, target: { type: "string" } },
});

fs.cpSync(values.binary ?? buildServer(), path.join(EXTENSION, "server", BINARY_NAME));
fs.writeFileSync(path.join(EXTENSION, "LICENSE.txt"), ownLicense());
fs.writeFileSync(path.join(EXTENSION, "THIRD-PARTY-LICENSES.txt"), thirdPartyLicenses(bundle()));
void createVSIX({
  cwd: EXTENSION,
  packagePath: VSIX,
  target: values.target ?? `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
});
