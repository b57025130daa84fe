import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

it("types native by the config's venue", () => {
  const configFile = join(import.meta.dirname, "../../tsconfig.json");
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => expect.unreachable() };
  const { options } = ts.getParsedCommandLineOfConfigFile(configFile, { isolatedDeclarations: false }, host)!;
  const files = ["typed-use", "bybit", "bybit-legacy", "futuresopenapi"].map((name) =>
    join(import.meta.dirname, `${name}.ts`),
  );
  const program = ts.createProgram(files, options);
  const problems = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)!));
  expect(
    problems.map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    ),
  ).toEqual([]);
});
