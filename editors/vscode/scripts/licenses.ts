import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { EXTENSION, REPOSITORY } from "./paths";

interface Dependency {
  name: string;
  version: string;
  license: string | null;
  folder: string;
}

interface CargoMetadata {
  packages: (Omit<Dependency, "folder"> & { id: string; manifest_path: string })[];
  workspace_members: string[];
  resolve: {
    nodes: { id: string; deps: { pkg: string; dep_kinds: { kind: string | null }[] }[] }[];
  };
}

const RULE = `\n${"=".repeat(78)}\n`;

export function ownLicense(): string {
  const texts = ["LICENSE-MIT", "LICENSE-APACHE"].map((name) => read(REPOSITORY, name));
  return ["Graphlet is offered under either of these licences, at your option.", ...texts].join(
    RULE,
  );
}

/** The licences of the crates in the binary and of the npm packages among `bundledFiles`. */
export function thirdPartyLicenses(bundledFiles: string[]): string {
  const usersByText = new Map<string, string[]>();
  for (const { name, version, license, folder } of [...crates(), ...npmPackages(bundledFiles)]) {
    const text = licenseText(folder);
    const users = usersByText.get(text) ?? [];
    usersByText.set(text, [...users, `${name} ${version} (${license ?? "see below"})`]);
  }
  const sections = [...usersByText].map(([text, users]) => `${users.join("\n")}\n\n${text}`);
  return ["Graphlet contains the following software.", ...sections].join(RULE);
}

function crates(): Dependency[] {
  const args = ["metadata", "--format-version=1", "--locked", "--filter-platform=host-tuple"];
  const json = execFileSync("cargo", args, { cwd: REPOSITORY, maxBuffer: 1 << 26 }).toString();
  const metadata = JSON.parse(json) as CargoMetadata;
  const linked = new Set(metadata.workspace_members);
  for (const id of linked) {
    const dependencies = metadata.resolve.nodes.find((node) => node.id === id)?.deps ?? [];
    for (const { pkg, dep_kinds } of dependencies) {
      if (dep_kinds.some(({ kind }) => kind === null)) linked.add(pkg);
    }
  }
  return metadata.packages
    .filter(({ id }) => linked.has(id) && !metadata.workspace_members.includes(id))
    .map((crate) => ({ ...crate, folder: path.dirname(crate.manifest_path) }));
}

function npmPackages(files: string[]): Dependency[] {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [...new Set(folders)].map((relative) => {
    const folder = path.join(EXTENSION, relative);
    return { ...(JSON.parse(read(folder, "package.json")) as Dependency), folder };
  });
}

function licenseText(folder: string): string {
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[sc]e|copying|notice|unlicense)/i.test(entry.name))
    .map((entry) => read(folder, entry.name).trim());
  return texts.join("\n\n") || "These packages name their licence but hold no copy of its text.";
}

function read(folder: string, name: string): string {
  return fs.readFileSync(path.join(folder, name), "utf8");
}
