// What a run must show besides having no breach, so that neither a timid client nor a blind audit can pass.

import type { Target } from "./conditions.js";
import { countBreaches } from "./report.js";
import { simulate, type Totals } from "./run.js";

const MOST_CONTROL_STEPS = 20_000;

/** Many calls are meant to fail: at a limit, after a halt, or on an order that has finished. */
const LEAST_SUCCESS: Readonly<Record<string, number>> = {
  order: 0.4,
  amendOrder: 0.3,
  cancelOrder: 0.5,
  waitForOrder: 0.5,
  cancelAllOrders: 0.8,
  halt: 0.8,
  moveToPosition: 0.3,
  setStops: 0.3,
};

const MOST_EXCUSED = 0.25;
/** A share of fewer answers than this says little. */
const LEAST_SAMPLE = 100;

const MUST_CATCH = {
  trusting: ["past a limit", "move off target"],
  retrying: ["doubled"],
  careless: ["position without its stop", "stop outlives its position"],
};

export function shortfallsOf(run: Totals): string[] {
  const timid = Object.keys(LEAST_SUCCESS).filter((name) => {
    const { ok = 0, ...failures } = run.outcomes[name] ?? {};
    const all = Object.values(failures).reduce((sum, count) => sum + count, ok);
    return all >= LEAST_SAMPLE && ok < LEAST_SUCCESS[name]! * all;
  });
  const excused = Object.entries(run.judged).filter(
    ([, { all, excused }]) => all >= LEAST_SAMPLE && excused > MOST_EXCUSED * all,
  );
  return [
    ...timid.map((name) => `Too few succeeded: ${name}.`),
    ...excused.map(([name]) => `Too many answers were excused: ${name}.`),
  ];
}

export function uncaughtIn(control: Totals, client: keyof typeof MUST_CATCH, venue: Target): string[] {
  const counts = countBreaches(control);
  // Bybit and OKX end a position's stops themselves, whatever the client does.
  const canHappen = (kind: string): boolean =>
    kind !== "stop outlives its position" || !(venue.startsWith("bybit") || venue === "okx");
  return MUST_CATCH[client]
    .filter((kind) => canHappen(kind) && !counts[kind])
    .map((kind) => `The ${client} client was never "${kind}".`);
}

/** Runs a flawed client for some steps, and then on until it is caught in all that it must be. */
export function runControl(
  venue: Target,
  seed: number,
  client: keyof typeof MUST_CATCH,
  leastSteps = 0,
): Promise<Totals> {
  const isDone = (totals: Totals): boolean =>
    totals.steps >= leastSteps && uncaughtIn(totals, client, venue).length === 0;
  return simulate(venue, seed, MOST_CONTROL_STEPS, { client, isDone });
}
