// The full fault simulation: npm run check:faults -- [--orders 10000] [--seed 1]

import { parseArgs } from "node:util";
import { simulate } from "./simulation.js";

const VENUES = ["bybit", "bybit-legacy", "futuresopenapi"] as const;
const MAX_UNKNOWN_SHARE = 0.01;
const PACE = { workers: 48, timeoutMs: 1000 };
const RETRYING_ORDERS = 1000;

const { values } = parseArgs({
  options: { orders: { type: "string", default: "10000" }, seed: { type: "string", default: "1" } },
});
const [orders, seed] = [Number(values.orders), Number(values.seed)];
if (!Number.isInteger(orders) || orders < 1 || !Number.isInteger(seed)) {
  console.error("--orders takes a whole number above 0, and --seed a whole number.");
  process.exit(2);
}

const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(2)}%`;

for (const venue of VENUES) {
  const run = await simulate({ venue, client: "careful", orders, ...PACE, seed });
  const control = await simulate({
    venue,
    client: "retrying",
    orders: RETRYING_ORDERS,
    ...PACE,
    seed,
  });
  const passes =
    Object.values(run.errors).every((count) => count === 0) &&
    run.unknownReached < MAX_UNKNOWN_SHARE * run.reached &&
    control.errors.doubled > 0;
  if (!passes) process.exitCode = 1;
  const errors = Object.entries(run.errors).map(([name, count]) => `${name} ${count}`);
  console.log(`${venue}, seed ${seed}: ${passes ? "passed" : "FAILED"}
  sent             ${orders} orders, ${run.amends} amends, ${run.cancels} cancels
  faults           ${run.faults} in ${run.requests} requests (${percent(run.faults, run.requests)})
  errors           ${errors.join(", ")}
  outcome_unknown  ${run.unknownReached} of ${run.reached} orders that reached the venue (${percent(run.unknownReached, run.reached)}), and ${run.unknownNotReached} that never did
  plain retrying   doubled ${control.errors.doubled} of ${RETRYING_ORDERS} orders`);
}
