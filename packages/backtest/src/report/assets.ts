// The page's script and style sheet. The build replaces this module with its result, so the built packages
// need neither esbuild nor the files.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

interface Bundler {
  buildSync(options: object): { outputFiles: readonly { path: string; text: string }[] };
}

let assets: PageAssets | undefined;

export function pageAssets(): PageAssets {
  assets ??= bundle();
  return assets;
}

function bundle(): PageAssets {
  const load = createRequire(import.meta.url);
  const bundler: Bundler = load("esbuild");
  const licence = readFileSync(load.resolve("uplot/LICENSE"), "utf8").replaceAll("\r", "");
  const { outputFiles } = bundler.buildSync({
    entryPoints: [fileURLToPath(new URL("../../page/main.ts", import.meta.url))],
    bundle: true,
    minify: true,
    target: "es2022",
    // uPlot hands the browser's language to Intl as it loads, which throws on a tag such as en-US@posix.
    define: { navigator: '{"language":"en-US"}' },
    banner: { js: `/*! This script includes uPlot.\n\n${licence}*/` },
    outdir: "page",
    write: false,
  });
  const output = (ending: string): string =>
    outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
  return { script: output(".js"), style: output(".css") };
}
