import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as net from "node:net";
import * as path from "node:path";
import { EXTENSION, VSIX } from "../../scripts/paths";
import { eventually } from "./eventually";

const INSTALLATION =
  process.env.GRAPHLET_CODE_SERVER ?? path.join(EXTENSION, ".vscode-test", "code-server");

export interface CodeServer {
  url: string;
  /** The process group that holds VS Code, its extension host and Graphlet's server. */
  group: number;
  stop(): void;
}

/** Starts VS Code on a loopback port with the `.vsix` installed, keeping its data in `home`. */
export async function startCodeServer(home: string, settings: object): Promise<CodeServer> {
  execFileSync("bash", [path.join(__dirname, "install-code-server.sh"), INSTALLATION]);
  const userData = path.join(home, "user-data");
  fs.mkdirSync(path.join(userData, "User"), { recursive: true });
  fs.writeFileSync(path.join(userData, "User", "settings.json"), JSON.stringify(settings));

  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: "{}",
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
  };
  const args = [
    path.join(INSTALLATION, "node_modules/code-server/out/node/entry.js"),
    `--user-data-dir=${userData}`,
    `--extensions-dir=${path.join(home, "extensions")}`,
    "--disable-telemetry",
    "--disable-update-check",
  ];
  execFileSync(process.execPath, [...args, `--install-extension=${VSIX}`], { env });

  const address = `127.0.0.1:${await freePort()}`;
  args.push(`--bind-addr=${address}`, "--auth=none", "--disable-proxy");
  const { pid: group } = spawn(process.execPath, args, { env, detached: true, stdio: "ignore" });
  if (group === undefined) throw new Error("code-server did not start");
  const server = { url: `http://${address}`, group, stop: () => process.kill(-group, "SIGKILL") };
  await eventually(() => fetch(`${server.url}/healthz`)).catch((error: unknown) => {
    server.stop();
    throw error;
  });
  return server;
}

async function freePort(): Promise<number> {
  const listener = net.createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as net.AddressInfo;
  await once(listener.close(), "close");
  return port;
}
