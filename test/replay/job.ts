// Runs one replay in a process of its own, so that a machine's cores share the work.

import { readPlan } from "./plan.js";
import { type Outcome, type ReplayOptions, replay } from "./replay.js";
import { STRATEGIES } from "./strategies.js";

export interface Job extends ReplayOptions {
  readonly path: string;
  readonly venue: Parameters<typeof replay>[0];
  readonly strategy: keyof typeof STRATEGIES;
}

export interface JobResult {
  readonly outcome?: Outcome;
}

const job: Job = JSON.parse(process.argv[2] ?? "");
const outcome = await replay(job.venue, STRATEGIES[job.strategy], await readPlan(job.path), job);
process.send?.({ outcome } satisfies JobResult);
