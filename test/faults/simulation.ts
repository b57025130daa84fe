// Trades against the simulator on loopback while a fifth of all requests meet a fault.

import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "perpkit";
import { createSimulator, type WireVenue } from "perpkit/simulator";
import { seeded } from "../../packages/simulator/src/random.js";
import { audit } from "./audit.js";
import { type Client, play, type Random, type Story, SYMBOL, storiesOf } from "./traffic.js";

const FAULT_RATE = 0.2;
const LATE_MS = 300;
/** Workers start apart. All at once, they overload a busy machine until every request times out. */
const STAGGER_MS = 50;
/** Shorter than the defaults, so that a run does not spend its time waiting for hung requests. */
const DEADLINES = { recvWindowMs: 2000, recoveryMs: 6000 };

export interface Run {
  readonly venue: WireVenue;
  readonly client: Client;
  readonly orders: number;
  /** How many calls are in flight at once. */
  readonly workers: number;
  /** If a busy machine makes sound requests miss this, each needs a new connection, and the overload feeds itself. */
  readonly timeoutMs: number;
  /** Fixes the orders and the sequence of faults. Which request meets which fault depends on timing. */
  readonly seed: number;
}

/** One call in ten is a batch of 2 to 12 orders. */
function callsOf(stories: readonly Story[], random: Random): Story[][] {
  const calls: Story[][] = [];
  for (let start = 0; start < stories.length; ) {
    const size = random() < 0.1 ? 2 + Math.floor(random() * 11) : 1;
    calls.push(stories.slice(start, start + size));
    start += size;
  }
  return calls;
}

export async function simulate({ venue, client, orders, workers, timeoutMs, seed }: Run) {
  const simulator = createSimulator({ seed, rateLimits: false, orderCaps: false });
  const server = await simulator.listen();
  const deadlines = client === "careful" ? DEADLINES : { ...DEADLINES, recoveryMs: 1 };
  try {
    const exchange = await connect({ ...server.config(venue), ...deadlines, timeoutMs, rateLimit: false });
    const random = seeded(seed);
    const stories = storiesOf(orders, random);
    const calls = callsOf(stories, random).entries();
    const requestsBefore = simulator.stats.requests;
    simulator.faults.set({ rate: FAULT_RATE, delayMs: LATE_MS });

    const work = async (_: unknown, index: number): Promise<void> => {
      await sleep(index * STAGGER_MS);
      for (const [number, call] of calls) {
        // The price swings by 300, so that resting orders fill and triggers fire while calls are in doubt.
        simulator.engine.setPrice(SYMBOL, 60_000 + Math.round(300 * Math.sin(number / 20)));
        await play(exchange, client, call, seeded(seed + 7919 * (number + 1)));
      }
    };
    await Promise.all(Array.from({ length: workers }, work)).finally(() => exchange.close());
    await sleep(2 * LATE_MS);

    const { requests, faults } = simulator.stats;
    return { requests: requests - requestsBefore, faults, ...audit(stories, simulator.engine.orders()) };
  } finally {
    await server.close();
  }
}
