import { ExchangeError } from "@perpkit/core";
import type { HistoryClock } from "./clock.js";

const LOOK_MS = 1000;
/** How long time stands still for a part of the program that is busy outside the backtest. */
const MOST_DELAY_MS = 1000;
const MOST_IMMEDIATES = 100;
const STEPS_A_LOOK = 64;
const MANY_TIMERS = 5;
const MOST_CALLS = 200_000;
/** A program that only polls between real timers is stopped after so many seconds and polls. */
const STUCK_LOOKS = 5;
const STUCK_POLLS = 3;
const INPUT_OUTPUT = /^(FSReq|FileHandle|TCP|Connect|GetAddr|Process)/;
const ADVICE = "Wait with exchange.sleep, a stream or waitForOrder.";
const SETTLED = Promise.resolve();

interface Resources {
  readonly timers: number;
  readonly immediates: number;
  readonly inputOutput: number;
}

function resources(): Resources {
  let [timers, immediates, inputOutput] = [0, 0, 0];
  for (const name of process.getActiveResourcesInfo()) {
    if (name === "Timeout") timers++;
    else if (name === "Immediate") immediates++;
    else if (name !== "PipeWrap" && INPUT_OUTPUT.test(name)) inputOutput++;
  }
  return { timers, immediates, inputOutput };
}

/**
 * Notices a program that waits for something other than history. One that does not can only act in the run of
 * promise callbacks that follows a step, so a call at any other moment was caused by a real timer or by I/O.
 */
export class RealWaits {
  /** Set once, when such a wait is first seen. */
  warning: string | undefined;
  readonly #clock: HistoryClock;
  readonly #watchdog = setInterval(() => this.#look(), LOOK_MS).unref();
  readonly #usual = resources();
  /** What was running before the last step woke the program. */
  #before = this.#usual;
  #isReacting = false;
  #steps = 0;
  /** Calls since the last step. */
  #calls = 0;
  #seen = { steps: 0, calls: 0, looks: 0, polls: 0 };
  #delayedSince: number | undefined;
  #mayDelay = true;
  #immediates = 0;

  constructor(clock: HistoryClock) {
    this.#clock = clock;
  }

  /** Follows a step, before the program has reacted to it. With one wait, time stops by itself while that is away. */
  noteStep(waitsBefore: number): void {
    if (waitsBefore > 1 || this.#steps % STEPS_A_LOOK === 0) this.#before = resources();
    this.#steps++;
    this.#calls = this.#immediates = 0;
    this.#delayedSince = undefined;
    this.#isReacting = true;
    // Marking the end costs more than a bar does. With nothing real running, only a wait that is missing can tell.
    if (this.#before.timers + this.#before.inputOutput > 0) void SETTLED.then(this.#endAfterPromises);
  }

  /** Takes what the program does in the present run of promise callbacks as in order. */
  allowReaction(): void {
    if (this.#isReacting) return;
    this.#isReacting = true;
    void SETTLED.then(this.#endAfterPromises);
  }

  noteActivity(): void {
    if (!this.#isReacting && this.#steps > 0) this.#warn("has waited on a real timer or on I/O");
  }

  /** Throws where the program goes on calling and can never let time move. */
  noteCall(): void {
    this.noteActivity();
    const { looks, polls, steps } = this.#seen;
    const isStuck = steps === this.#steps && looks >= STUCK_LOOKS && polls >= STUCK_POLLS;
    if (++this.#calls > MOST_CALLS || isStuck) {
      const message = `The strategy keeps calling the backtest without waiting on it, so its time can never move. ${ADVICE}`;
      throw new ExchangeError("aborted", message);
    }
  }

  /** Whether time should stand still a little longer for the program's own work. If so, `retry` is called. */
  delay(retry: () => void): boolean {
    if (this.#clock.end) return false;
    const { timers, immediates, inputOutput } = resources();
    if (immediates > 0 && this.#immediates++ < MOST_IMMEDIATES) {
      this.#isReacting = true;
      retry();
      return true;
    }
    this.#isReacting = false;
    const isBusy = timers > this.#before.timers || inputOutput > this.#before.inputOutput;
    if (!isBusy || !this.#mayDelay || this.#clock.waits === 0) return false;
    this.#delayedSince ??= performance.now();
    this.#mayDelay = performance.now() - this.#delayedSince < MOST_DELAY_MS;
    if (this.#mayDelay) setTimeout(retry, 1);
    else this.#warn("may be waiting on a real timer or on I/O, while history goes on without it");
    return this.#mayDelay;
  }

  /** Timers that pile up are deadlines in real time, none of which has come while years went by. */
  conclude(): void {
    if (resources().timers >= this.#usual.timers + MANY_TIMERS) this.#warn("has set real timers");
    this.close();
  }

  close(): void {
    clearInterval(this.#watchdog);
  }

  readonly #endAfterPromises = (): void => process.nextTick(this.#endReaction);

  readonly #endReaction = (): void => {
    this.#isReacting = false;
  };

  #look(): void {
    const { steps, calls, looks, polls } = this.#seen;
    const now = resources();
    const hasTimer = now.timers > (polls > 1 ? 0 : this.#usual.timers);
    const isStill = steps === this.#steps && this.#clock.waits === 0;
    if (isStill && (hasTimer || (steps > 0 && now.inputOutput > this.#usual.inputOutput)))
      this.#warn("is waiting on a real timer or on I/O, so history stands still");
    const streak =
      isStill && now.timers > 0
        ? { looks: looks + 1, polls: polls + Number(this.#calls > calls) }
        : { looks: 0, polls: 0 };
    this.#seen = { steps: this.#steps, calls: this.#calls, ...streak };
  }

  #warn(what: string): void {
    if (this.warning !== undefined || this.#clock.end) return;
    const when = new Date(this.#clock.time).toISOString();
    this.warning = `At ${when} in the backtest, the strategy ${what}. Real time does not move a backtest's, and the run may not repeat. ${ADVICE}`;
    process.emitWarning(this.warning, "PerpkitWarning");
  }
}
