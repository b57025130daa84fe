import { isLeft } from "fp-ts/lib/Either.js";
import { done } from "../result.js";
import { LONGEST_TIMER_MS } from "../time/clock.js";
import { describe } from "../util/describe.js";
import * as input from "./input.js";
import type { Operations, Runtime } from "./runtime.js";

export function sleepOperations({ lifetime, clock }: Runtime): Pick<Operations, "sleep"> {
  return {
    async sleep(ms, options) {
      const call = input.callOf(options);
      if (isLeft(call)) return call;
      if (!Number.isFinite(ms) || ms < 0)
        return input.invalid(`sleep takes milliseconds from 0, not ${describe(ms)}.`);
      const end = clock.monotonic() + ms;
      do {
        const slept = await lifetime.sleep(Math.min(end - clock.monotonic(), LONGEST_TIMER_MS), call.right);
        if (isLeft(slept)) return slept;
      } while (clock.monotonic() < end);
      return done;
    },
  };
}
