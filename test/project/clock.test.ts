import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { ROOT, sourcesOf } from "../../packages/tooling/src/workspace.js";

const LIBRARIES = ["core", "bybit", "futuresopenapi", "redis", "connect"];

const EXCEPTIONS = {
  "core/time/clock.ts": ["randomInt", "Date.now", "performance.now", "setTimeout"],
  // It lets a reply that has arrived be read before a deadline strikes, and takes no time.
  "redis/link.ts": ["setImmediate"],
};

const AMBIENT = [
  /\b(?:Date\.now|performance\.\w+|process\.(?:hrtime|uptime)|AbortSignal\.timeout|Math\.random)\b/,
  /\b(?:set(?:Timeout|Interval|Immediate)|random(?:UUID|Bytes|Int|Fill\w*)|getRandomValues)\b/,
  /\bDate\(\)|node:timers/,
];

function usesIn(text: string): string[] {
  const file = ts.createSourceFile("source.ts", text, ts.ScriptTarget.Latest);
  const code = ts.createPrinter({ removeComments: true }).printFile(file);
  return [...new Set(code.match(new RegExp(AMBIENT.map(({ source }) => source).join("|"), "g")))];
}

it("takes time and chance from the injected clock alone", () => {
  const found = LIBRARIES.flatMap((library) =>
    sourcesOf(library).map((name) => {
      const text = readFileSync(join(ROOT, "packages", library, "src", name), "utf8");
      return [`${library}/${name}`, usesIn(text)] as const;
    }),
  );
  expect(Object.fromEntries(found.filter(([, uses]) => uses.length > 0))).toEqual(EXCEPTIONS);
});
