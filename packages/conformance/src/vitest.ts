// The suite must declare its cases to the very vitest that runs it. An import could find another, or under pnpm none.

import { ExchangeError } from "@perpkit/core";
import type * as Vitest from "vitest";

/** vitest's workers keep its API here, for `import.meta.vitest`. */
const running: typeof Vitest | undefined = Reflect.get(globalThis, "__vitest_index__");

function refuse(): never {
  throw new ExchangeError(
    "config",
    "describeConformance must be called in a test file that vitest runs. Run: npm install --save-dev vitest",
  );
}

function take<Name extends keyof typeof Vitest>(name: Name): (typeof Vitest)[Name] {
  return running ? running[name] : (refuse as never);
}

export const describe: typeof Vitest.describe = take("describe");
export const expect: typeof Vitest.expect = take("expect");
export const it: typeof Vitest.it = take("it");
export const onTestFinished: typeof Vitest.onTestFinished = take("onTestFinished");
