import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import ts from "typescript";
import { LOAD_INFERRED, writeInferredEntry } from "./inferred.js";
import { withoutPrivateMembers } from "./private-members.js";
import { builtPath, importNames, ROOT, ROOT_ENTRIES, sourcesOf } from "./workspace.js";

const NAMES = importNames();
/** Brings in `fetch`, `URL` and `node:http` for an app whose `types` option leaves Node's out. */
const NODE_TYPES = '/// <reference types="node" />\n';

/** Writes a library's declarations twice: into its own package, and into the all-in-one package. */
export function writeDeclarations(library: string): void {
  for (const file of sourcesOf(library)) {
    const fileName = join(ROOT, "packages", library, "src", file);
    // Everything exported is annotated, so each file's declarations follow from that file alone.
    const { outputText } = ts.transpileDeclaration(readFileSync(fileName, "utf8"), {
      fileName,
      transformers: { afterDeclarations: [withoutPrivateMembers] },
    });
    const name = file.replaceAll(sep, "/").replace(/\.ts$/, ".d.ts");
    write(join(ROOT, "packages", library, "dist", name), outputText);
    write(
      join(ROOT, "dist/types", library, name),
      withRelativeImports(outputText, posix.join(library, name)),
    );
  }
}

export function writeRootEntryDeclarations(): void {
  for (const [name, source] of Object.entries(ROOT_ENTRIES)) {
    const exports = `export * from "./types/${builtPath(source)}";\n`;
    write(join(ROOT, "dist", `${name}.d.ts`), NODE_TYPES + (name === "index" ? LOAD_INFERRED : "") + exports);
  }
  writeInferredEntry();
}

/** The all-in-one package holds every library, so it must not import them by name. */
function withRelativeImports(text: string, from: string): string {
  return text.replace(/"(@perpkit\/[\w/-]+)"/g, (quoted, name: string) => {
    const source = NAMES.get(name);
    return source ? `"${posix.relative(posix.dirname(from), builtPath(source))}"` : quoted;
  });
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
