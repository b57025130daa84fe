// Many episodes, and their totals.

import { createHash } from "node:crypto";
import type { Subject } from "./audit/case.js";
import type { Client } from "./clients.js";
import type { Target } from "./conditions.js";
import { EPISODE_STEPS, playEpisode } from "./episode.js";

type Counts = Record<string, number>;

interface Breach {
  readonly episode: number;
  readonly kind: string;
  readonly detail: string;
}

export interface Totals {
  steps: number;
  requests: number;
  faults: number;
  /** For each call, how often it had each outcome. `order` counts the orders of `placeOrder` and `placeOrders`. */
  readonly outcomes: Record<string, Counts>;
  /** How many answers were judged, and how many of those no rule could have excused. */
  readonly judged: Partial<Record<Subject, { all: number; strictly: number; excused: number }>>;
  readonly excuses: Counts;
  readonly breaches: Breach[];
  digest: string;
}

interface Options {
  readonly client?: Client;
  readonly isDone?: (totals: Totals) => boolean;
  /** Hears of each breach at once, as a full run takes many minutes. */
  readonly onBreach?: (breach: Breach) => void;
}

/** A run has room for this many episodes before its sub-seeds meet those of the next seed. */
const EPISODES_PER_SEED = 100_000;

function count(counts: Counts, name: string): void {
  counts[name] = (counts[name] ?? 0) + 1;
}

/** Takes at least `steps` steps, in whole episodes, unless it is done sooner. */
export async function simulate(
  venue: Target,
  seed: number,
  steps: number,
  { client, isDone, onBreach }: Options = {},
): Promise<Totals> {
  const totals: Totals = {
    steps: 0,
    requests: 0,
    faults: 0,
    outcomes: { order: {} },
    judged: {},
    excuses: {},
    breaches: [],
    digest: "",
  };
  const hash = createHash("sha256");
  for (let episode = seed * EPISODES_PER_SEED; totals.steps < steps && !isDone?.(totals); episode++) {
    const { journal, verdicts, stats } = await playEpisode(venue, episode, client);
    hash.update(journal.digest());
    totals.steps += EPISODE_STEPS;
    totals.requests += stats.requests;
    totals.faults += stats.faults;
    for (const { outcome = "stuck" } of journal.stories) count(totals.outcomes.order!, outcome);
    for (const { name, outcome = "stuck" } of journal.calls) {
      if (name.startsWith("place")) continue;
      totals.outcomes[name] ??= {};
      count(totals.outcomes[name], outcome);
    }
    for (const { subject, breach, detail, excuse, hadLeeway } of verdicts) {
      totals.judged[subject] ??= { all: 0, strictly: 0, excused: 0 };
      const judged = totals.judged[subject];
      judged.all++;
      if (!hadLeeway && !excuse) judged.strictly++;
      if (excuse) {
        judged.excused++;
        count(totals.excuses, `${subject}: ${excuse}`);
      } else if (breach) {
        const found = { episode, kind: breach, detail };
        totals.breaches.push(found);
        onBreach?.(found);
      }
    }
  }
  return { ...totals, digest: hash.digest("hex").slice(0, 16) };
}
