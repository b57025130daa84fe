// The suite must declare its cases to the very vitest that runs it. An import could find another, or under pnpm none.

import { createRequire } from "node:module";
import { dirname } from "node:path";
import { ExchangeError } from "@perpkit/core";
import { resolveFromApp } from "@perpkit/core/internal";
import type * as Vitest from "vitest";

const NO_VITEST =
  "describeConformance must be called in a test file that vitest runs. Run: npm install --save-dev vitest";

export let describe: typeof Vitest.describe;
export let expect: typeof Vitest.expect;
export let it: typeof Vitest.it;
export let onTestFinished: typeof Vitest.onTestFinished;

/** Sets the names above, for the test file that called `entry`. */
export function bindVitest(entry: (...args: never[]) => unknown): void {
  // vitest's workers keep its API here for `import.meta.vitest`, though nothing promises that they always will.
  const running: typeof Vitest | undefined = Reflect.get(globalThis, "__vitest_index__");
  ({ describe, expect, it, onTestFinished } = running ?? installed(entry));
}

function installed(entry: (...args: never[]) => unknown): typeof Vitest {
  if (!process.env.VITEST) throw new ExchangeError("config", NO_VITEST);
  const manifest = resolveFromApp("vitest/package.json", entry, NO_VITEST);
  // By name, `require` gets a stub that throws. The folder's `main` is the module that `import` gets.
  return createRequire(manifest)(dirname(manifest));
}
