import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../../packages/tooling/src/workspace.js";

const docs = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" });
const pages = ["README.md", ...docs.filter((name) => name.endsWith(".md")).map((name) => join("docs", name))];
const textOf = (page: string) => readFileSync(join(ROOT, page), "utf8");

const samples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```(?:ts|js|typescript|javascript)( no-run)?\n(.*?)^```/gms)].map(
    ([, noRun, code], index) => ({
      name: `${page.replace(/\W+/g, "-")}-${index + 1}`,
      code: code!,
      runs: !noRun,
    }),
  ),
);

describe("the code samples, against the built package", () => {
  let folder: string;
  let errors: string[];

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "perpkit-samples-"));
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/perpkit"), "junction");
    for (const name of ["@types", "fp-ts", "msw", "vitest"]) {
      symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
    }
    const files = samples.map(({ name, code }) => {
      writeFileSync(join(folder, `${name}.mts`), code);
      return join(folder, `${name}.mts`);
    });
    const program = ts.createProgram(files, {
      strict: true,
      skipLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2022.d.ts"],
      typeRoots: [join(folder, "node_modules/@types")],
      types: ["node"],
    });
    errors = [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics].map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it("type-check", () => {
    expect(samples.length).toBeGreaterThan(10);
    expect(errors).toEqual([]);
  });

  it.each(samples.filter(({ runs }) => runs))("$name runs and ends by itself", async ({ name }) => {
    const { stderr } = await promisify(execFile)(process.execPath, [`${name}.mjs`], {
      cwd: folder,
      timeout: 30_000,
    });
    expect(stderr).toBe("");
  });
});

it.each(pages)("%s links only to files that exist", (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target!);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
