import { ExchangeError } from "@perpkit/core";
import { type Random, seeded } from "../random.js";
import { LONGEST_MS, type Timing } from "../time/timing.js";

/** Milliseconds for one hop: a fixed time, or the least and the most of a seeded draw. */
export type Latency = number | readonly [least: number, most: number];

/** Carries something to the other end, where `arrive` runs. */
export type Hop = (arrive: () => void) => void;

/** Keeps the draws apart from those that the engine and the faults make from the same seed. */
const SALT = 0x4e657477;

function rangeOf(latency: Latency): readonly [number, number] {
  const range = typeof latency === "number" ? [latency, latency] : Array.from(latency);
  const [least = -1, most = -1] = range;
  if (
    range.length === 2 &&
    range.every(Number.isInteger) &&
    least >= 0 &&
    least <= most &&
    most <= LONGEST_MS
  )
    return [least, most];
  throw new ExchangeError(
    "config",
    `latencyMs must be whole milliseconds from 0, or [least, most] of them, not ${JSON.stringify(latency)}.`,
  );
}

/** What lies between a client and the venue in memory. Each hop ends on the clock of the side that it reaches. */
export class Network {
  readonly isInstant: boolean;
  readonly toVenue: Hop;
  readonly toClient: Hop;

  constructor(latency: Latency, seed: number, venue: Timing, client: Timing) {
    const [least, most] = rangeOf(latency);
    const random: Random = seeded(seed ^ SALT);
    const draw = (): number => least + Math.floor(random() * (most - least + 1));
    this.isInstant = most === 0;
    this.toVenue = (arrive) => void venue.after(draw(), arrive);
    this.toClient = (arrive) => void client.after(draw(), arrive);
  }
}

/** A hop on which nothing overtakes, as on one connection. */
export function inOrder(hop: Hop): Hop {
  const waiting: (() => void)[] = [];
  return (arrive) => {
    waiting.push(arrive);
    hop(() => waiting.shift()?.());
  };
}
