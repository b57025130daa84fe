import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const root = join(import.meta.dirname, "..");
const { paths } = JSON.parse(readFileSync(join(root, "tsconfig.json"), "utf8")).compilerOptions;

/** A file that replaces a module or a global, or measures the heap, cannot share its process. */
const NEEDS_OWN_PROCESS =
  /\.(mock|doMock|resetModules|spyOn|stubGlobal|useFakeTimers)\(|msw\/node|memoryUsage|heapGrowth/;

/** These take longest, so no core is left idle at the end if they start first. */
const SLOW = /\/(conformance|redis|simulation|cli|project)\//;

function testsIn(folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name).replaceAll(sep, "/");
    if (entry.isDirectory()) return ["node_modules", "dist"].includes(entry.name) ? [] : testsIn(path);
    return path.endsWith(".test.ts") ? [path] : [];
  });
}

function projectOf(file: string): string {
  if (file.endsWith(".long.test.ts")) return "long";
  // The peers' tests load other people's clients, which may change anything.
  if (file.startsWith("test/peers/")) return "alone";
  return NEEDS_OWN_PROCESS.test(readFileSync(join(root, file), "utf8")) ? "alone" : "shared";
}

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    // A process is kept only if the next file can share it, so those files stay together.
    const rank = ({ project, moduleId }: TestSpecification) =>
      (project.name === "shared" ? 2 : 0) + (SLOW.test(moduleId.slice(root.length)) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const files = [...testsIn("packages"), ...testsIn("test")];

export default defineConfig({
  root,
  test: {
    // Many tests wait in real time, so it takes six workers to keep two cores busy.
    maxWorkers: Math.max(6, availableParallelism() - 1),
    sequence: { sequencer: SlowFirst },
    globalSetup: "test/scratch.ts",
    projects: ["shared", "alone", "long"].map((name) => ({
      root,
      resolve: {
        // Tests run on the source, through the names that the type checker uses.
        alias: Object.entries<string[]>(paths).map(([alias, [file = ""]]) => ({
          find: new RegExp(`^${alias}$`),
          replacement: join(root, file),
        })),
      },
      test: {
        name,
        include: files.filter((file) => projectOf(file) === name),
        // Loading and compiling the source anew would cost most files more than their tests do.
        isolate: name !== "shared",
        unstubEnvs: true,
        testTimeout: name === "long" ? 300_000 : 60_000,
        hookTimeout: 60_000,
      },
    })),
  },
});
