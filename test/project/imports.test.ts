import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { INLINED } from "../../packages/tooling/src/inlined.js";
import { libraries, manifestOf, ROOT, sourcesOf } from "../../packages/tooling/src/workspace.js";

const MAY_IMPORT: Record<string, string[]> = {
  core: [],
  bybit: ["core"],
  futuresopenapi: ["core"],
  binance: ["core"],
  okx: ["core"],
  simulator: ["core"],
  backtest: ["core", "simulator"],
  connect: ["core", "bybit", "futuresopenapi", "binance", "okx", "simulator", "backtest"],
  conformance: ["core", "simulator"],
  redis: ["core"],
  cli: ["core", "connect", "simulator", "backtest"],
};

const FROM_THE_APP = ["ioredis", "msw", "vitest"];

function filesOf(library: string) {
  const folder = join(ROOT, "packages", library, "src");
  return sourcesOf(library).map((name) => ({
    folder,
    path: join(folder, name),
    text: readFileSync(join(folder, name), "utf8"),
  }));
}

function importsOf(text: string) {
  return ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
}

it("has a rule for every library", () => {
  expect(libraries().sort()).toEqual(Object.keys(MAY_IMPORT).sort());
});

describe.each(libraries())("%s", (library) => {
  const { dependencies: declared = {} } = manifestOf(join(ROOT, "packages", library));
  const files = filesOf(library);
  const named = files.flatMap(({ text }) => importsOf(text)).filter((name) => !/^(\.|node:)/.test(name));
  const packages = [...new Set(named.map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)![0]))].sort();

  it("imports only the libraries that it may", () => {
    const ours = packages.filter((name) => /^@?perpkit/.test(name));
    expect(ours.filter((name) => !MAY_IMPORT[library]!.includes(name.replace("@perpkit/", "")))).toEqual([]);
  });

  it("reaches no other package by a relative path", () => {
    const leaves = ({ folder, path, text }: (typeof files)[0]) =>
      importsOf(text).some((name) => name.startsWith(".") && !join(path, "..", name).startsWith(folder));
    expect(files.filter(leaves).map(({ path }) => path)).toEqual([]);
  });

  it("declares exactly what it imports", () => {
    expect(Object.keys(declared).sort()).toEqual(packages.filter((name) => !FROM_THE_APP.includes(name)));
  });

  it("imports nothing but types from the libraries that an app brings", () => {
    const loads = ({ text }: (typeof files)[0]) =>
      importsOf(text.replace(/^import type [^;]*;/gm, "")).some((name) => FROM_THE_APP.includes(name));
    expect(files.filter(loads).map(({ path }) => path)).toEqual([]);
  });

  it("has the same versions as the all-in-one package", () => {
    const root = manifestOf(ROOT);
    const outside = Object.entries(declared).filter(([name]) => !name.startsWith("@perpkit/"));
    const inlined = Object.entries(root.devDependencies!).filter(([name]) => INLINED.includes(name));
    const provided = { ...Object.fromEntries(inlined), ...root.dependencies };
    expect(provided).toMatchObject(Object.fromEntries(outside));
  });
});

it("names no venue in core", () => {
  const naming = filesOf("core").filter(({ text }) => /bybit|futuresopenapi|chainup|binance|okx/i.test(text));
  expect(naming.map(({ path }) => path)).toEqual([]);
});

it.each(["binance", "okx", "futuresopenapi"])(
  "has %s in its two folders and the registries alone",
  (venue) => {
    // The backtest reads the venues' published files, which is no part of trading on them.
    const others = libraries().filter((library) => library !== venue && library !== "backtest");
    const code = (text: string) => text.replace(/\/\*.*?\*\/|(^|\s)\/\/[^\n]*/gs, "");
    const naming = others
      .flatMap(filesOf)
      .filter(({ text }) => code(text).toLowerCase().includes(venue))
      .map(({ path }) => relative(join(ROOT, "packages"), path).replaceAll("\\", "/"))
      .filter((path) => !path.startsWith(`simulator/src/fronts/${venue}/`));
    expect(naming.sort()).toEqual([
      "connect/src/config.ts",
      "connect/src/index.ts",
      "connect/src/venues.ts",
      "simulator/src/fronts/index.ts",
    ]);
  },
);

it("has no workspace range in the root package", () => {
  expect(readFileSync(join(ROOT, "package.json"), "utf8")).not.toContain("workspace:");
});

it.each([".", ...libraries().map((library) => `packages/${library}`)])(
  "%s has no peers, and the MIT licence",
  (folder) => {
    const manifest = manifestOf(join(ROOT, folder));
    // pnpm takes a name in peerDependenciesMeta for a peer too.
    expect(Object.keys(manifest).filter((field) => field.startsWith("peer"))).toEqual([]);
    expect(manifest.license).toBe("MIT");
  },
);
