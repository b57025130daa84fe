// The manual, against the built package. For some pages alone, name parts of their paths: PAGE=brackets,okx

import { execFile } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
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
import { anchorsOf, type Block, isCode, linksOf, PAGES, type Page } from "./pages.js";
import { follow } from "./reader.js";

/** Pages that are followed from top to bottom, with their files and commands. Elsewhere each sample stands alone. */
const WALKTHROUGHS = /^README|first-steps|testing-with-msw|restarting|two-venues/;

/** Runs a page's samples in one process. Each must leave nothing running before the next begins. */
const IN_TURN = `
for (const file of process.argv.slice(2)) {
  console.log("Running", file);
  await import(file);
  await new Promise((resolve) => process.once("beforeExit", () => setImmediate(resolve)));
  if (process.exitCode) break;
}
console.log("All ended");
`;

const wanted = (process.env.PAGE ?? "").split(",");
const pages = PAGES.filter(({ path }) => wanted.some((part) => path.includes(part)));
const isWalkthrough = ({ path }: Page) => WALKTHROUGHS.test(path);
const samplesOf = ({ blocks }: Page) =>
  blocks.filter((block) => isCode(block) && !block.marks.includes("no-run"));

/** A project with the package in it as an install leaves it, beside the libraries that the pages use. */
function install(project: string): void {
  const modules = join(project, "node_modules");
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(modules, "perpkit", name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(modules, "perpkit/node_modules"), "junction");
  for (const name of ["@types", "fp-ts", "ioredis", "msw", "tsx", "vitest"])
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name), "junction");
  mkdirSync(join(modules, ".bin"));
  const programs = { perpkit: "perpkit/dist/cli.js", tsx: "tsx/dist/cli.mjs", vitest: "vitest/vitest.mjs" };
  for (const [name, file] of Object.entries(programs))
    symlinkSync(join(modules, file), join(modules, ".bin", name));
  chmodSync(join(modules, programs.perpkit), 0o755);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(join(project, "in-turn.js"), IN_TURN);
}

describe("the code samples", () => {
  let project: string;
  let errors: string[];
  const folderOf = ({ path }: Page) => join(project, path.replace(/\W+/g, "-"));
  const fileOf = (page: Page, { file, line }: Block) =>
    join(folderOf(page), (isWalkthrough(page) && file) || `line-${line}.mts`);

  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), "perpkit-samples-"));
    install(project);
    const files = pages.flatMap((page) => {
      mkdirSync(folderOf(page));
      return page.blocks.filter(isCode).map((block) => {
        writeFileSync(fileOf(page, block), block.text);
        return fileOf(page, block);
      });
    });
    const program = ts.createProgram(files, {
      strict: true,
      skipLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2022.d.ts"],
      typeRoots: [join(project, "node_modules/@types")],
      types: ["node"],
    });
    errors = ts
      .getPreEmitDiagnostics(program)
      .map(
        ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
      );
    for (const page of pages.filter((each) => !isWalkthrough(each)))
      for (const block of samplesOf(page)) program.emit(program.getSourceFile(fileOf(page, block)));
  }, 180_000);
  afterAll(() => rmSync(project, { recursive: true }));

  it("type-check", () => {
    expect(pages.length).toBeGreaterThan(0);
    expect(PAGES.flatMap(samplesOf).length).toBeGreaterThan(10);
    expect(errors).toEqual([]);
  });

  it.concurrent.for(pages.filter(isWalkthrough))(
    "of $path print what it shows",
    { timeout: 240_000 },
    async (page, { expect }) => {
      expect(await follow(page, folderOf(page))).toBeGreaterThan(0);
    },
  );

  // The steps that need a real venue are not run, so their files are at least loaded.
  it.concurrent.for(pages.filter(({ path }) => path === "docs/first-steps.md"))(
    "of $path have a testnet and a live config that load with its env file",
    async ({ blocks }, { expect }) => {
      const cwd = join(project, "keyed");
      mkdirSync(cwd);
      for (const { file, text } of blocks) if (file) writeFileSync(join(cwd, file), text);
      const program = `import { loadConfig } from "perpkit";
        for (const name of ["testnet", "live"]) {
          const { environment, apiKey } = await loadConfig(name + ".yaml");
          console.log(environment, apiKey);
        }`;
      const flags = ["--env-file=testnet.env", "--input-type=module", "--eval", program];
      const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd, env: {} });
      expect(stdout).toBe("testnet your-key\nlive your-key\n");
    },
  );

  it.concurrent.for(pages.filter((page) => !isWalkthrough(page) && samplesOf(page).length > 0))(
    "of $path run, and end by themselves",
    { timeout: 120_000 },
    async (page, { expect }) => {
      const files = samplesOf(page).map((block) => fileOf(page, block).replace(/ts$/, "js"));
      const { stdout, stderr } = await promisify(execFile)(process.execPath, ["../in-turn.js", ...files], {
        cwd: folderOf(page),
        timeout: 90_000,
      }).catch(({ message, stdout }) => Promise.reject(new Error(`${message}\n${stdout}`)));
      expect(stderr).toBe("");
      expect(stdout).toMatch(/All ended\n$/);
    },
  );
});

it.each(pages)("$path links only to files and headings that exist", (page) => {
  const broken = linksOf(page).filter((link) => {
    const [file, anchor] = link.split("#");
    const path = file ? join(dirname(page.path), file) : page.path;
    const target = PAGES.find((each) => each.path === path);
    return !existsSync(join(ROOT, path)) || (target && anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});
