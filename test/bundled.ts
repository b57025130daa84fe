import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { inject } from "vitest";

const scripts = new Map<string, string>();

/**
 * A TypeScript file, named from the repository's root, as a script for plain Node. It is built from the source,
 * and starts several times as fast as under tsx.
 */
export function bundled(file: string): string {
  const known = scripts.get(file);
  if (known) return known;
  const outdir = mkdtempSync(join(inject("scratch"), "script-"));
  buildSync({
    absWorkingDir: join(import.meta.dirname, ".."),
    entryPoints: { main: file },
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    tsconfig: "tsconfig.json",
  });
  const script = join(outdir, "main.mjs");
  scripts.set(file, script);
  return script;
}
