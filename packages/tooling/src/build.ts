// Builds each library into its own dist, and all of them into the root's. It needs no workspace links,
// because npm runs it, without pnpm, when it installs the repository from a git URL.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { configSchema } from "../../connect/src/schema.js";
import { writeDeclarations, writeRootEntryDeclarations } from "./declarations.js";
import { ES_BUILDS, INLINED, licenceNotices } from "./inlined.js";
import { EMBED_PAGE } from "./page-assets.js";
import { libraries, manifestOf, ROOT, ROOT_ENTRIES } from "./workspace.js";

/** Splitting keeps one copy of each module, and leaves what is imported lazily in files of its own. */
const BUNDLE: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.20",
  sourcemap: true,
  chunkNames: "chunks/[name]-[hash]",
  plugins: [EMBED_PAGE],
  logLevel: "warning",
};

async function buildLibrary(library: string): Promise<void> {
  const folder = join(ROOT, "packages", library);
  const { exports = {}, bin = {} } = manifestOf(folder);
  const built = [
    ...Object.values(exports).flatMap((entry) => (typeof entry === "string" ? [] : entry.default)),
    ...Object.values(bin),
  ];
  const entryPoints = built.map((file) =>
    join(folder, file.replace("./dist/", "src/").replace(/\.js$/, ".ts")),
  );
  rmSync(join(folder, "dist"), { recursive: true, force: true });
  writeDeclarations(library);
  const places = { entryPoints, outbase: join(folder, "src"), outdir: join(folder, "dist") };
  await build({ ...BUNDLE, ...places, packages: "external", tsconfig: "tsconfig.base.json" });
}

async function buildRoot(): Promise<void> {
  const { dependencies = {} } = manifestOf(ROOT);
  const entryPoints = Object.entries(ROOT_ENTRIES).map(([out, source]) => ({
    in: `packages/${source}`,
    out,
  }));
  const external = Object.keys(dependencies).filter((name) => !INLINED.includes(name));
  writeRootEntryDeclarations();
  await build({
    ...BUNDLE,
    entryPoints,
    external,
    alias: ES_BUILDS,
    // Stack traces need only the names and lines. The source text would be a fifth of the install.
    sourcesContent: false,
    outdir: "dist",
    tsconfig: "tsconfig.json",
  });
  writeFileSync(join(ROOT, "dist/THIRD-PARTY-LICENSES.md"), licenceNotices());
  writeFileSync(join(ROOT, "dist/config.schema.json"), `${JSON.stringify(await configSchema(), null, 2)}\n`);
}

rmSync(join(ROOT, "dist"), { recursive: true, force: true });
// Each library has written its declarations by the time that the root reads them.
await Promise.all([...libraries().map(buildLibrary), buildRoot()]);
