// Compares the built public surface with the committed report. With --write, it rewrites the report.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { builtPath, importNames, ROOT } from "./workspace.js";

const entry = join(ROOT, "dist/types/surface.d.ts");
const tempFolder = join(ROOT, "node_modules/.cache/api-report");

// Each entry of each library becomes a namespace of one module, so that shared types are reported once.
const namespaces = [...importNames()]
  .filter(([name]) => name.startsWith("@perpkit/"))
  .map(
    ([name, source]) =>
      `export * as ${name.slice("@perpkit/".length).replace(/[/-]/g, "_")} from "./${builtPath(source)}";\n`,
  );
writeFileSync(entry, namespaces.join(""));

const config = ExtractorConfig.prepare({
  packageJsonFullPath: join(ROOT, "package.json"),
  configObjectFullPath: undefined,
  configObject: {
    projectFolder: ROOT,
    mainEntryPointFilePath: entry,
    newlineKind: "lf",
    compiler: {
      overrideTsconfig: {
        files: [entry],
        compilerOptions: { module: "NodeNext", target: "ES2023", types: ["node"], skipLibCheck: true },
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: "perpkit",
      reportFolder: join(ROOT, "packages/tooling"),
      reportTempFolder: tempFolder,
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } } },
  },
});
const { succeeded, apiReportChanged } = Extractor.invoke(config, {
  localBuild: process.argv.includes("--write"),
  printApiReportDiff: true,
});
rmSync(entry);

if (!succeeded) {
  console.error(
    apiReportChanged
      ? "The public API has changed. If that is meant, run `npm run api` and commit the report."
      : "The API report failed.",
  );
  process.exitCode = 1;
}
