import type { Clock } from "@perpkit/core";
import { type Random, seeded } from "../random.js";
import { Agenda, type Appointment } from "./agenda.js";
import { LONGEST_MS } from "./timing.js";

/** Keeps the two clocks' numbers apart from those that the engine and the faults draw from the same seed. */
const SALTS = { client: 0x436c6e74, venue: 0x56656e75 };

/** The timers of a client's machine, which can sleep, and of the venue, which does not. */
export class Schedule {
  readonly clientClock: Clock;
  readonly venueClock: Clock;
  /** Milliseconds since the start for which the client has been awake. */
  awakeMs = 0;
  /** Milliseconds spent with only detached timers set, since another kind last fired. */
  idleMs = 0;
  readonly #client = new Agenda();
  readonly #venue = new Agenda();
  readonly #start: number;
  #elapsedMs = 0;

  constructor(seed: number, start: number) {
    this.#start = start;
    this.clientClock = this.#clockOn(this.#client, () => this.awakeMs, seeded(seed ^ SALTS.client));
    this.venueClock = this.#clockOn(this.#venue, () => this.#elapsedMs, seeded(seed ^ SALTS.venue));
  }

  /** How long until the next timer is due: `Infinity` if there is none. */
  get nextInMs(): number {
    return Math.min(this.#venueInMs(), (this.#client.next?.at ?? Infinity) - this.awakeMs);
  }

  /** Moves on to the next timer and fires it. The venue's go first among those due together. */
  fireNext(): void {
    const ms = this.nextInMs;
    const agenda = this.#venueInMs() === ms ? this.#venue : this.#client;
    if (!agenda.next) return;
    if (this.#client.attached + this.#venue.attached === 0) this.idleMs += ms;
    this.#elapsedMs += ms;
    this.awakeMs += ms;
    this.#fire(agenda, agenda.next);
  }

  /** Lets time pass for the venue alone. */
  suspendClient(ms: number): void {
    const wakeAt = this.#elapsedMs + ms;
    for (let next = this.#venue.next; next && next.at <= wakeAt; next = this.#venue.next) {
      this.#elapsedMs = next.at;
      this.#fire(this.#venue, next);
    }
    this.#elapsedMs = Math.max(this.#elapsedMs, wakeAt);
  }

  #venueInMs(): number {
    return (this.#venue.next?.at ?? Infinity) - this.#elapsedMs;
  }

  #fire(agenda: Agenda, timer: Appointment): void {
    agenda.remove(timer);
    if (!timer.detached) this.idleMs = 0;
    timer.callback();
  }

  #clockOn(agenda: Agenda, monotonic: () => number, random: Random): Clock {
    return {
      wall: () => this.#start + this.#elapsedMs,
      monotonic,
      random,
      after(ms, callback, options) {
        // As in Node, a timer takes a whole millisecond at least, so that a loop of them moves time on.
        const waitMs = ms > 1 ? Math.min(Math.ceil(ms), LONGEST_MS) : 1;
        const timer = agenda.add(monotonic() + waitMs, callback, options?.detached === true);
        return () => agenda.remove(timer);
      },
    };
  }
}
