import { type BuildOptions, buildSync } from "esbuild";
import { EXTENSION } from "./paths";

const BUNDLES: BuildOptions[] = [
  { entryPoints: ["src/extension.ts"], platform: "node", target: "node20", external: ["vscode"] },
];

/** Writes the bundles to `dist/`, and returns the source files that went into them. */
export function bundle(): string[] {
  return BUNDLES.flatMap((options) => {
    const { metafile } = buildSync({
      absWorkingDir: EXTENSION,
      outdir: "dist",
      bundle: true,
      minify: true,
      ...options,
      metafile: true,
    });
    return Object.keys(metafile.inputs);
  });
}

if (require.main === module) {
  bundle();
}
