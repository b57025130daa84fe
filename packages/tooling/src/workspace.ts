import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT: string = join(import.meta.dirname, "../../..");

/** The parts of a package.json that the scripts read. */
export interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly bin?: Readonly<Record<string, string>>;
  readonly exports?: Readonly<Record<string, string | { readonly default: string }>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly license?: string;
  readonly scripts?: Readonly<Record<string, string>>;
}

/** The source file behind each entry of the all-in-one package, by the name of its built file. */
export const ROOT_ENTRIES: Readonly<Record<string, string>> = {
  index: "connect/src/index.ts",
  adapter: "core/src/adapter.ts",
  simulator: "simulator/src/index.ts",
  msw: "simulator/src/msw.ts",
  backtest: "backtest/src/index.ts",
  conformance: "conformance/src/index.ts",
  redis: "redis/src/index.ts",
  cli: "cli/src/main.ts",
};

export function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** The folder names of the packages that are published. */
export function libraries(): string[] {
  return readdirSync(join(ROOT, "packages")).filter(
    (name) => !manifestOf(join(ROOT, "packages", name)).private,
  );
}

/** A package's source files, relative to its `src`, without tests. */
export function sourcesOf(library: string): string[] {
  const files = readdirSync(join(ROOT, "packages", library, "src"), { recursive: true, encoding: "utf8" });
  return files.filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file));
}

/** The source file behind each workspace import name, relative to `packages`. */
export function importNames(): Map<string, string> {
  const { compilerOptions } = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8"));
  return new Map(
    Object.entries<[string]>(compilerOptions.paths).map(([name, [file]]) => [
      name,
      file.replace("./packages/", ""),
    ]),
  );
}

/** Where a source file's declarations are under `dist/types`, spelt as an import. */
export function builtPath(source: string): string {
  return source.replace("/src/", "/").replace(/\.ts$/, ".js");
}
