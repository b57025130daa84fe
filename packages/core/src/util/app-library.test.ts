import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { requireFromApp } from "./app-library.js";

const load = (): unknown => requireFromApp("their-library", load, "Install their-library.");

/** A package with that source for the library, if any, and a function that calls back from inside the package. */
function app(source?: string) {
  const folder = mkdtempSync(join(tmpdir(), "perpkit-app-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules/their-library"), { recursive: true });
  if (source) writeFileSync(join(folder, "node_modules/their-library/index.js"), source);
  writeFileSync(join(folder, "main.cjs"), "module.exports = (callback) => callback();");
  return { folder, calls: createRequire(import.meta.url)(join(folder, "main.cjs")) };
}

it("gives each caller its own version, and otherwise that of the caller's caller", () => {
  const [first, second, without] = [app("module.exports = 1"), app("module.exports = 2"), app()];
  expect([first.calls(load), second.calls(load)]).toEqual([1, 2]);
  expect(first.calls(() => second.calls(load))).toBe(2);
  expect(first.calls(() => without.calls(load))).toBe(1);
});

it("falls back on the working directory", () => {
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(app("module.exports = 3").folder);
  onTestFinished(() => cwd.mockRestore());
  expect(load()).toBe(3);
});

it("says what to install, and leaves stack traces as they were", () => {
  const { prepareStackTrace, stackTraceLimit } = Error;
  expect(load).toThrow(expect.objectContaining({ kind: "config", message: "Install their-library." }));
  expect([Error.prepareStackTrace, Error.stackTraceLimit]).toEqual([prepareStackTrace, stackTraceLimit]);
});

it("does not take a broken library for a missing one", () => {
  expect(() => app('require("./lost.js")').calls(load)).toThrow("Cannot find module './lost.js'");
});
