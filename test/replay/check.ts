// Plays a Bybit trade file through every venue: npm run check:replay -- <file> [options]

import { fork } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ExchangeError } from "perpkit";
import type { Job, JobResult } from "./job.js";
import { type Plan, RISK, readPlan } from "./plan.js";
import type { Outcome, ReplayOptions } from "./replay.js";
import { tabulate } from "./report.js";
import { STRATEGIES } from "./strategies.js";

const VENUES = ["bybit", "bybit-legacy", "futuresopenapi", "paper"] as const;
const USAGE =
  "Usage: npm run check:replay -- <trade file> [--orders-ms 500] [--positions-ms 2000] [--seed 1]";

async function readArguments(): Promise<{ path: string; plan: Plan; options: ReplayOptions }> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      "orders-ms": { type: "string", default: "500" },
      "positions-ms": { type: "string", default: "2000" },
      seed: { type: "string", default: "1" },
    },
  });
  const whole = (name: keyof typeof values): number => {
    if (/^\d{1,9}$/.test(values[name])) return Number(values[name]);
    throw new Error(`--${name} takes a whole number of up to 9 digits, not "${values[name]}".`);
  };
  const [name, extra] = positionals;
  if (name === undefined || extra !== undefined) throw new Error("Name one trade file.");
  const options = {
    seed: whole("seed"),
    lag: { ordersMs: whole("orders-ms"), positionsMs: whole("positions-ms") },
  };
  // npm runs a script in the package's folder, and says here where the command was typed.
  const path = resolve(process.env.INIT_CWD ?? ".", name);
  return { path, options, plan: await readPlan(path) };
}

function refuse(error: Error): never {
  console.error(error instanceof ExchangeError ? error.message : `${error.message}\n${USAGE}`);
  process.exit(2);
}

async function runApart(job: Job): Promise<Outcome | undefined> {
  const child = fork(new URL("job.ts", import.meta.url), [JSON.stringify(job)]);
  let result: JobResult | undefined;
  child.on("message", (message: JobResult) => {
    result = message;
  });
  await once(child, "close");
  if (result) return result.outcome;
  const unknown = { fills: 0, fees: "?", pnl: "?", largestExposure: "?", refusals: 0, errors: [] };
  return { ...unknown, findings: ["the replay broke off with the error above"] };
}

const { path, plan, options } = await readArguments().catch(refuse);
const { symbol, quote, ticks } = plan;
const [from, to] = [ticks[0], ticks.at(-1) ?? ticks[0]].map(({ time }) =>
  new Date(time).toISOString().slice(0, 19),
);
console.log(`${symbol}: ${ticks.length} trades from ${from} to ${to} UTC
Orders are ${options.lag.ordersMs} ms late and positions ${options.lag.positionsMs} ms. Seed ${options.seed}.
Limits: ${RISK.maxPositionValue} ${quote} for the position and ${RISK.maxOrderValue} for an order.`);

const strategies = Object.keys(STRATEGIES) as Job["strategy"][];
const jobs = strategies.flatMap((strategy) =>
  VENUES.map((venue): Job => ({ ...options, path, venue, strategy })),
);
const outcomes = new Map<Job, Outcome | undefined>();
const queue = jobs.values();
const work = async (): Promise<void> => {
  for (const job of queue) {
    outcomes.set(job, await runApart(job));
    if (process.stderr.isTTY)
      console.error(`${outcomes.size} of ${jobs.length} done: ${job.strategy} on ${job.venue}`);
  }
};
await Promise.all(Array.from({ length: availableParallelism() }, work));

for (const strategy of strategies) {
  const columns = jobs
    .filter((job) => job.strategy === strategy)
    .map((job) => [job.venue, outcomes.get(job)] as const);
  console.log(`\n${tabulate(strategy, plan, new Map(columns))}`);
}
if ([...outcomes.values()].some((outcome) => outcome?.findings.length)) process.exitCode = 1;
