// A venue whose switch is a countdown, which core renews.

import { connect, type ExchangeEvent } from "perpkit";
import { type Call, done, fail, map, type Venue } from "perpkit/adapter";
import { createVirtualTime } from "perpkit/simulator";
import { expect, it } from "vitest";
import { paper } from "../../packages/simulator/src/paper/index.js";
import { failureOf } from "../support.js";

function stage() {
  const time = createVirtualTime();
  const seen = { renewals: [] as number[], states: [] as string[], calls: [] as Call[], closes: 0 };
  const script: ("hang" | "unavailable" | "auth" | "throw")[] = [];
  const venue: Venue<any, unknown> = {
    ...paper,
    async create(context) {
      async function restart(call: Call) {
        const fault = script.shift();
        seen.calls.push(call);
        if (fault === "throw") throw new Error("A defect");
        if (fault === "hang") return context.sleep(3_600_000, call);
        if (fault) return fail(fault, "No.");
        seen.renewals.push(time.clock.monotonic() - start);
        return done;
      }
      return map(await paper.create(context), (adapter) => ({
        ...adapter,
        armDeadManSwitch: (_: number, call: Call) => context.deadManSwitch.renew(restart, call),
        close: () => void seen.closes++,
      }));
    },
  };
  const start = time.clock.monotonic();
  const onEvent = (event: ExchangeEvent) => event.type === "dead_man_switch" && seen.states.push(event.state);
  const arm = () => time.run(connect({ venue, clock: time.clock, cancelAfterMs: 30_000, onEvent }));
  return { time, seen, script, arm, pass: (ms: number) => time.run(time.sleep(ms)) };
}

it("is renewed three times a window, in the background, until the close", async () => {
  const { arm, pass, seen } = stage();
  const exchange = await arm();
  await pass(35_000);
  await exchange.close();
  await pass(100_000);
  expect(seen).toMatchObject({ renewals: [0, 10_000, 20_000, 30_000], states: ["armed"] });
  expect(seen.calls[1]).toMatchObject({ detached: true, closes: true });
});

it("fails the connection if it cannot be started", async () => {
  const { arm, pass, seen, script } = stage();
  script.push("auth");
  expect(await failureOf(arm())).toMatchObject({
    kind: "auth",
    message: "cancelAfterMs cannot be honoured: No.",
  });
  await pass(100_000);
  expect(seen).toMatchObject({ renewals: [], states: [], closes: 1 });
});

it("is renewed in time although one try hangs and two fail", async () => {
  const { arm, pass, seen, script } = stage();
  await arm();
  script.push("hang", "unavailable", "throw");
  await pass(31_000);
  expect(seen).toMatchObject({ renewals: [0, expect.closeTo(22_000, -1)], states: ["armed"] });
});

it("is reported as lapsed when the window passes, and as armed after the next renewal", async () => {
  const { arm, pass, seen, script } = stage();
  await arm();
  script.push("hang", "hang", "hang");
  await pass(29_999);
  expect(seen.states).toEqual(["armed"]);
  await pass(2);
  expect(seen.states).toEqual(["armed", "lapsed"]);
  await pass(10_100);
  expect(seen.states).toEqual(["armed", "lapsed", "armed"]);
});

it("is reported as lost at the first lasting refusal", async () => {
  const { arm, pass, seen, script } = stage();
  await arm();
  script.push("auth");
  await pass(10_001);
  expect(seen.states).toEqual(["armed", "lost"]);
  await pass(10_000);
  expect(seen.states).toEqual(["armed", "lost", "armed"]);
});

it("is reported as lapsed after the machine has slept through the window", async () => {
  const { arm, pass, seen, time } = stage();
  await arm();
  time.suspend(60_000);
  await pass(10_001);
  expect(seen.states).toEqual(["armed", "lapsed", "armed"]);
});
