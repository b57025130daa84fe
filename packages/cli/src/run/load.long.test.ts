import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../process.fixture.js";

const TYPED = {
  "my strategy #1.ts": `\uFEFFimport { Decimal, ExchangeError, type Strategy } from "perpkit";
import { a, Shape } from "./lib/a.js";
import { b } from "./lib/b.ts";
import { c } from "./lib/c";
import { d } from "./lib";
import { e } from "./lib/e.mjs";
import { f } from "./lib/f.mjs";
enum Mode { Slow, Fast }
const late: Shape = await Promise.resolve({ size: 1 });
class Box { constructor(readonly size: number) {} }
export default (async (exchange, { params }) => {
  const { last } = await exchange.getTicker("BTC/USDT:USDT");
  const error = await exchange.getTicker("NONE").catch((error: unknown) => error);
  const isSameCopy = last instanceof Decimal && error instanceof ExchangeError;
  return { text: a + b + c + d + e + f, mode: Mode[1], size: new Box(late.size).size, isSameCopy, params };
}) satisfies Strategy;`,
  "lib/a.ts": 'export interface Shape { size: number }\nexport const a: string = "a";',
  "lib/a.js": 'export const a = "built long ago";',
  "lib/b.ts": 'export const b: string = "b";',
  "lib/c.ts": 'export const c: string = "c";',
  "lib/index.ts": 'export const d: string = "d";',
  "lib/e.mts": 'export const e: string = "e";',
  "lib/f.mjs": 'export const f = "f";',
  "params.txt": "# sizes\r\nsize = 0.10000000000000000001\r\nnote=file\r\n",
};
const ANOTHER_COPY = {
  "package.json": '{ "type": "commonjs" }',
  "node_modules/perpkit/index.js": "export class Decimal {}; export class ExchangeError {}",
};
const SEPARATE = [process.execPath, join(import.meta.dirname, "../../dist/main.js")];

test.each([
  ["in a bare folder", {}, undefined],
  ["beside another copy of perpkit", ANOTHER_COPY, undefined],
  ["under the separate package's command", {}, SEPARATE],
])("TypeScript runs %s, with parameters as text", async (_, files, command) => {
  const options = ["--json", "--params", "params.txt", "-p", "note=a=b", "--param", "empty="];
  const result = await project({ ...TYPED, ...files }, command).run(
    "my strategy #1.ts",
    "paper.yaml",
    ...options,
  );
  expect(result).toMatchObject({ code: 0, err: expect.not.stringContaining("Warning") });
  expect(result.json().result).toEqual({
    text: "abcdef",
    mode: "Fast",
    size: 1,
    isSameCopy: true,
    params: { size: "0.10000000000000000001", note: "a=b", empty: "" },
  });
});

test.each([
  ["s.js", 'import { Decimal } from "perpkit"; export default async () => Decimal.from(7);'],
  ["s.mts", 'export default (): string => "7";'],
  ["s.cjs", 'module.exports = async () => "7";'],
])("%s runs", async (file, text) => {
  expect((await project({ [file]: text }).run(file, "paper.yaml", "--json")).json().result).toBe("7");
});

test.each([
  [{ "s.ts": "export default () => {\n  const a: number = ;\n};" }, /s\.ts:2:21: Unexpected token/],
  [
    { "s.ts": 'import "./b";', "b.ts": "type A = 1;\nlet a: A;\nlet a: A;" },
    /b\.ts:3: .*already been declared/,
  ],
  [{ "s.ts": 'import "./b.mjs";', "b.mjs": "\nconst = 1;" }, /b\.mjs:2: Unexpected token/],
  [{ "s.ts": '\nimport { Decimel } from "perpkit";\nDecimel;' }, /s\.ts:2: .*Decimel/],
  [{ "s.ts": "export default async (a: A) => {\n  a.map((b) => {\n    b(1 2);\n  });\n};" }, /s\.ts:3:9: /],
  [{ "s.ts": 'import "./gone.js";' }, /Cannot find module .*gone\.js/],
  [{ "s.ts": "export const strategy = () => {};" }, /no function as its default export/],
  [{}, /s\.ts: There is no such file/],
])("%j is refused with its cause", async (files, message) => {
  const result = await project(files).run("s.ts", "paper.yaml");
  expect(result).toMatchObject({ code: 2, out: "", err: expect.stringMatching(message) });
});

test("a stack trace has the lines of the source", async () => {
  const { code, err } = await project({
    "s.ts":
      'import { fail } from "./b";\ninterface A {\n  a: 1;\n}\nexport default async () => {\n  fail();\n};',
    "b.ts": 'enum E {\n  A,\n}\nexport function fail(): never {\n  throw new Error("boom");\n}',
  }).run("s.ts", "paper.yaml");
  expect(code).toBe(1);
  expect(err).toMatch(/Error: boom\n.*b\.ts:5:9\)\n.*s\.ts:6:3\)?\n$/);
});
