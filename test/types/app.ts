import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";
import { manifestOf, ROOT } from "../../packages/tooling/src/workspace.js";

export const NODENEXT = { module: ts.ModuleKind.NodeNext };
export const BUNDLER = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };

const parsed = ts.createDocumentRegistry();

/** An app outside the checkout with a copy of the built declarations, from which no dev dependency is in reach. */
export function createApp() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "perpkit-types-")));
  const installed = join(folder, "node_modules/perpkit");
  const filter = (path: string) => path.endsWith(".d.ts") || statSync(path).isDirectory();
  cpSync(join(ROOT, "dist"), join(installed, "dist"), { recursive: true, filter });
  cpSync(join(ROOT, "package.json"), join(installed, "package.json"));

  function install(name: string) {
    const path = join(folder, "node_modules", name);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), path, "junction");
  }
  for (const name of [...Object.keys(manifestOf(ROOT).dependencies!), "@types/node"]) install(name);

  const pathOf = (name: string) => join(folder, `${name}.mts`).replaceAll("\\", "/");
  let versions = 0;

  /** An editor's view of some files, by name. */
  function open(sources: Record<string, string>, options: ts.CompilerOptions = NODENEXT) {
    const files = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
    const version = String(++versions);
    const readFile = (path: string) => files.get(path) ?? ts.sys.readFile(path);
    const host: ts.LanguageServiceHost = {
      getCompilationSettings: () => ({
        strict: true,
        exactOptionalPropertyTypes: true,
        target: ts.ScriptTarget.ES2022,
        lib: ["lib.es2022.d.ts"],
        types: [],
        ...options,
      }),
      getScriptFileNames: () => [...files.keys()],
      getScriptVersion: (path) => (files.has(path) ? version : "0"),
      getScriptSnapshot(path) {
        const text = readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      getCurrentDirectory: () => folder,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      readFile,
      fileExists: (path) => files.has(path) || ts.sys.fileExists(path),
      directoryExists: ts.sys.directoryExists,
      realpath: ts.sys.realpath!,
    };
    return ts.createLanguageService(host, parsed);
  }

  return { install, open, pathOf, remove: () => rmSync(folder, { recursive: true }) };
}

export const textOf = ({ messageText }: ts.Diagnostic) => ts.flattenDiagnosticMessageText(messageText, "\n");
