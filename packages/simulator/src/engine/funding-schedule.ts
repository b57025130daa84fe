import { INTERVAL_MS } from "@perpkit/core/adapter";
import type { Timing } from "../time/timing.js";
import { onAdvance } from "./advances.js";
import { payFunding } from "./cash.js";
import { liquidate } from "./liquidation.js";
import type { World } from "./state.js";

const HOUR_MS = INTERVAL_MS["1h"];

/** Pays each perpetual's funding at its times, all of which are whole hours. */
export class FundingSchedule {
  readonly #world: World;
  readonly #publish: () => void;
  #nextHour: number;

  constructor(world: World, publish: () => void) {
    this.#world = world;
    this.#publish = publish;
    this.#nextHour = (Math.floor(world.now() / HOUR_MS) + 1) * HOUR_MS;
  }

  /** How long until a payment may be due. */
  leftMs(): number {
    return Math.max(0, this.#nextHour - this.#world.now());
  }

  /** Pays what is due. It runs before every change, so a late payment still finds the positions of its time. */
  catchUp(): void {
    const world = this.#world;
    while (this.#nextHour <= world.now()) {
      const time = this.#nextHour;
      this.#nextHour += HOUR_MS;
      for (const desk of world.desks.values()) {
        const { active, expiry, fundingIntervalMs } = desk.market;
        if (!active || expiry !== undefined || time % fundingIntervalMs !== 0) continue;
        payFunding(world, desk, desk.fundingRate, time);
        liquidate(world, desk);
      }
      this.#publish();
    }
  }
}

export const fundingSchedules: WeakMap<object, FundingSchedule> = new WeakMap();

/**
 * Has an engine with `scheduledFunding` pay on time while nothing else happens. It looks at least every `lookMs`, as
 * a timer misses a jump of the engine's clock. The timer keeps neither the process nor the engine alive.
 */
export function payOnTime(engine: object, timing: Pick<Timing, "after">, lookMs = 1000): void {
  const schedule = fundingSchedules.get(engine);
  if (schedule) onAdvance(engine, keepLooking(new WeakRef(schedule), timing, lookMs));
}

function keepLooking(
  held: WeakRef<FundingSchedule>,
  timing: Pick<Timing, "after">,
  lookMs: number,
): () => void {
  let cancel = (): void => {};
  function look(): void {
    const schedule = held.deref();
    schedule?.catchUp();
    cancel();
    if (schedule) cancel = timing.after(Math.min(lookMs, schedule.leftMs()), look, { detached: true });
  }
  look();
  return look;
}
