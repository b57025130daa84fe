// A package that is built with `declaration` must be able to name the types that it infers from perpkit.

import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { createApp, NODENEXT, textOf } from "./app.js";

const app = createApp();
afterAll(app.remove);

const HEAD = `
  import type { Config, Exchange, NativeByVenue } from "perpkit";
  declare function outcome<A>(member: A): A extends (...args: never) => infer R ? Awaited<R> : A;
  declare function item<A>(list: A): A extends Iterable<infer I> | AsyncIterable<infer I> ? I : A;`;

function programOf(main: string) {
  const options = { ...NODENEXT, declaration: true, skipLibCheck: true };
  const program = app.open({ main }, options).getProgram()!;
  return { program, file: program.getSourceFile(app.pathOf("main"))! };
}

function problemsOf(main: string) {
  const { program, file } = programOf(main);
  return [...program.getSemanticDiagnostics(file), ...program.getDeclarationDiagnostics(file)].map(textOf);
}

function membersOf(type: string) {
  const { program, file } = programOf(`${HEAD} type Asked = ${type};`);
  const alias = file.statements.findLast(ts.isTypeAliasDeclaration)!;
  const members = program.getTypeChecker().getTypeAtLocation(alias).getProperties();
  return members.map(({ name }) => name).filter((name) => !name.startsWith("__@"));
}

it("names a config that was spread into another", () => {
  expect(
    problemsOf(`${HEAD} export const slow = (config: Config) => ({ ...config, timeoutMs: 1 });`),
  ).toEqual([]);
});

it("prefers a type's public name, whichever entry has it", () => {
  const { program, file } = programOf(`${HEAD}
    export const ticker = (exchange: Exchange) => exchange.getTicker("");
    export const report = (native: NativeByVenue["backtest"]) => native.report();`);
  let written = "";
  program.emit(
    file,
    (_, text) => {
      written = text;
    },
    undefined,
    true,
  );
  expect(written).toContain('import("perpkit").Ticker');
  expect(written).toContain('import("perpkit/backtest").BacktestReport');
});

it("names what each member of an Exchange and of each venue's native gives, and its rows", () => {
  const owners = ["Exchange", ...membersOf("NativeByVenue").map((venue) => `NativeByVenue["${venue}"]`)];
  owners.push('NativeByVenue["binance"]["usdm"]', 'NativeByVenue["binance"]["coinm"]');
  const lines = owners.flatMap((owner, index) =>
    membersOf(owner).map(
      (name) => `export const ${name}${index} = (owner: ${owner}) => {
        const value = outcome(owner.${name});
        return { member: owner.${name}, value, row: item(value) };
      };`,
    ),
  );
  expect(lines.length).toBeGreaterThan(100);
  expect(problemsOf(HEAD + lines.join("\n"))).toEqual([]);
});
