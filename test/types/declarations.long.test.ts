import type ts from "typescript";
import { expect, it, onTestFinished } from "vitest";
import { manifestOf, ROOT } from "../../packages/tooling/src/workspace.js";
import { BUNDLER, createApp, NODENEXT, textOf } from "./app.js";

const NEEDS: Record<string, string> = {
  "./simulator/msw": "msw",
  "./redis": "ioredis",
  "./conformance": "vitest",
};
const entries = Object.keys(manifestOf(ROOT).exports!).filter((entry) => !entry.endsWith(".json"));

it.each([
  ["nodenext", NODENEXT],
  ["bundler", BUNDLER],
])("every entry's declarations compile with skipLibCheck off, under %s", (_, resolution) => {
  const app = createApp();
  onTestFinished(app.remove);

  function problemsOf(names: string[], isChecked: RegExp) {
    const main = names.map((entry, index) => `export * as e${index} from "perpkit${entry.slice(1)}";`);
    const program = app.open({ main: main.join("\n") }, { ...resolution, skipLibCheck: false }).getProgram()!;
    const files = program.getSourceFiles().filter(({ fileName }) => isChecked.test(fileName));
    expect(files.length).toBeGreaterThan(20);
    const found: ts.Diagnostic[] = [
      ...program.getOptionsDiagnostics(),
      ...program.getGlobalDiagnostics(),
      ...files.flatMap((file) => [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ]),
    ];
    return found.map((each) => `${each.file?.fileName}: ${textOf(each)}`);
  }

  const plain = entries.filter((entry) => !NEEDS[entry]);
  expect(plain).toEqual(expect.arrayContaining([".", "./adapter", "./simulator", "./backtest"]));
  expect(problemsOf(plain, /main\.mts|node_modules\/(perpkit|fp-ts|io-ts)\//)).toEqual([]);

  for (const library of Object.values(NEEDS)) app.install(library);
  expect(problemsOf(Object.keys(NEEDS), /main\.mts|node_modules\/perpkit\//)).toEqual([]);
});
