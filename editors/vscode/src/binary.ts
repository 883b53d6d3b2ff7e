import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import { messageOf } from "./errors";

export const BINARY_NAME = process.platform === "win32" ? "graphlet.exe" : "graphlet";

const PROBE_TIMEOUT_MS = 15_000;

/** Runs the binary to its end, and returns what it printed. */
export async function callBinary(binary: string, args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(binary, args, { timeout: PROBE_TIMEOUT_MS });
  return stdout;
}

/**
 * The configured binary if there is one; otherwise the bundled one, then the one on `PATH`.
 * The error says why each candidate failed.
 */
export async function findBinary(configured: string, extensionPath: string): Promise<string> {
  const candidates = configured
    ? [configured]
    : [path.join(extensionPath, "server", BINARY_NAME), BINARY_NAME];
  const failures: string[] = [];
  for (const candidate of candidates) {
    try {
      if ((await callBinary(candidate, ["--version"])).startsWith("graphlet ")) {
        return candidate;
      }
      failures.push(`${candidate} is another program`);
    } catch (error) {
      failures.push(`${candidate} ${describeFailure(error)}`);
    }
  }
  throw new Error(failures.join("; "));
}

function describeFailure(error: unknown): string {
  const { code, killed } = error as { code?: unknown; killed?: boolean };
  if (code === "ENOENT") return "was not found";
  if (code === "EACCES") return "is not executable";
  return killed ? "did not answer" : `failed: ${messageOf(error).trim()}`;
}
