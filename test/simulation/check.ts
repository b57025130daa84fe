// The full fault simulation: npm run check:faults -- [--seed 1] [--steps 100000] [--venue bybit]
// One episode's trace:       npm run check:faults -- --venue bybit --episode 100007

import { parseArgs } from "node:util";
import type { Target } from "./conditions.js";
import { playEpisode } from "./episode.js";
import { describeBreaches, describeRun } from "./report.js";
import { simulate } from "./run.js";
import { runControl, shortfallsOf, uncaughtIn } from "./standard.js";

const VENUES: readonly Target[] = [
  "bybit",
  "bybit-legacy",
  "futuresopenapi",
  "bare-404",
  "bare-1002",
  "binance",
  "okx",
];
const CONTROL_STEPS = 2000;

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function wholeNumber(name: string, text: string, least: number): number {
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  return refuse(`--${name} takes a whole number from ${least}, not "${text}".`);
}

function readOptions() {
  const text = { type: "string" } as const;
  try {
    return parseArgs({ options: { seed: text, steps: text, venue: text, episode: text } }).values;
  } catch (error) {
    return refuse(`${(error as Error).message}\nThe options are --seed, --steps, --venue and --episode.`);
  }
}

async function replay(venue: Target, episode: number): Promise<boolean> {
  const { conditions, journal, verdicts } = await playEpisode(venue, episode);
  const found = verdicts.filter(({ breach }) => breach);
  console.log([JSON.stringify(conditions), ...journal.lines].join("\n"));
  for (const { breach, detail, excuse } of found)
    console.log(excuse ? `Excused, as ${excuse}: ${breach}: ${detail}` : `BREACH: ${breach}: ${detail}`);
  return found.every(({ excuse }) => excuse);
}

async function check(venue: Target, seed: number, steps: number): Promise<boolean> {
  const startedAt = performance.now();
  const run = await simulate(venue, seed, steps, {
    onBreach: ({ episode, kind }) => console.error(`--venue ${venue} --episode ${episode}: ${kind}`),
  });
  const seconds = Math.round((performance.now() - startedAt) / 1000);
  const lines = describeRun(run);
  const problems = shortfallsOf(run);
  for (const client of ["trusting", "retrying", "careless"] as const) {
    const control = await runControl(venue, seed, client, CONTROL_STEPS);
    lines.push(
      `  Control, a ${client} client in ${control.steps} steps: ${describeBreaches(control, client === "retrying" ? ["doubled"] : undefined)}`,
    );
    problems.push(...uncaughtIn(control, client, venue));
  }
  const passes = run.breaches.length === 0 && problems.length === 0;
  console.log(`${venue}, seed ${seed}: ${passes ? "passed" : "FAILED"} in ${seconds} s`);
  console.log([...lines, ...problems.map((problem) => `  ${problem}`)].join("\n"));
  return passes;
}

const { seed = "1", steps = "100000", venue, episode } = readOptions();
const venues = VENUES.filter((name) => name === (venue ?? name));
if (venues.length === 0) refuse(`--venue takes one of ${VENUES.join(", ")}, not "${venue}".`);
if (episode !== undefined && venue === undefined) refuse("--episode needs --venue.");

for (const name of venues) {
  const passes = await (episode === undefined
    ? check(name, wholeNumber("seed", seed, 0), wholeNumber("steps", steps, 1))
    : replay(name, wholeNumber("episode", episode, 0)));
  if (!passes) process.exitCode = 1;
}
