import { ExchangeError } from "@perpkit/core";
import type { HistoryClock } from "./clock.js";
import { resources } from "./resources.js";

const LOOK_MS = 1000;
/** How long time stands still for a part of the program that is busy outside the backtest. */
const MOST_DELAY_MS = 1000;
/** Work in a thread shows as no resource, so the first readers that stay away are waited for this long in any case. */
const TRIALS_MS = [100, 20, 20];
/** After so many waits in vain, time no longer stands still for anyone. */
const MOST_VAIN_DELAYS = 3;
const MOST_IMMEDIATES = 100;
const STEPS_A_LOOK = 64;
const MANY_TIMERS = 5;
const MOST_CALLS = 200_000;
/** A program that only polls between real timers is stopped after so many seconds and polls. */
const STUCK_LOOKS = 5;
const STUCK_POLLS = 3;
const ADVICE = "Wait with exchange.sleep, a stream or waitForOrder.";
const SETTLED = Promise.resolve();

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
  /** Calls since time last moved. */
  #calls = 0;
  #seen = { steps: 0, calls: 0, looks: 0, polls: 0 };
  #delay: { readonly since: number; readonly trialMs: number } | undefined;
  #vainDelays = 0;
  #trials = 0;
  /** Set once time has moved on with a wait missing, whose owner may yet come back. */
  #hasLeftBehind = false;
  /** The time of the last step, and how many steps it has had. */
  #stepsAt = { time: Number.NaN, count: 0 };
  #immediates = 0;

  constructor(clock: HistoryClock) {
    this.#clock = clock;
  }

  /** Follows a step, before the program has reacted to it. With one wait, time stops by itself while that is away. */
  noteStep(waitsBefore: number): void {
    if (waitsBefore > 1 || this.#steps % STEPS_A_LOOK === 0) this.#before = resources();
    this.#steps++;
    this.#immediates = 0;
    this.#delay = undefined;
    if (this.#stepsAt.time !== this.#clock.time) {
      this.#stepsAt.time = this.#clock.time;
      this.#stepsAt.count = this.#calls = 0;
    } else if (++this.#stepsAt.count > MOST_CALLS) throw stuck();
    this.#isReacting = true;
    // Marking the end costs more than a bar does. With nothing real running, only a wait that is missing can tell.
    if (this.#hasLeftBehind || this.#before.timers + this.#before.inputOutput > 0)
      void SETTLED.then(this.#endAfterPromises);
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
    if (++this.#calls > MOST_CALLS || isStuck) throw stuck();
  }

  /** Whether time should stand still a little longer for the program's own work. If so, `retry` is called. */
  delay(isReader: boolean, retry: () => void): boolean {
    if (this.#clock.end) return false;
    const { timers, immediates, inputOutput } = resources();
    if (immediates > 0 && this.#immediates++ < MOST_IMMEDIATES) {
      this.#isReacting = true;
      retry();
      return true;
    }
    this.#isReacting = false;
    if (this.#clock.waits === 0) return false;
    const isBusy = timers > this.#before.timers || inputOutput > this.#before.inputOutput;
    const isKnown = isBusy || (isReader && this.warning !== undefined);
    this.#delay ??= {
      since: performance.now(),
      trialMs: isReader && !isKnown ? (TRIALS_MS[this.#trials++] ?? 0) : 0,
    };
    const isPatient = isKnown && this.#vainDelays < MOST_VAIN_DELAYS;
    if (performance.now() - this.#delay.since < (isPatient ? MOST_DELAY_MS : this.#delay.trialMs)) {
      setTimeout(retry, 1);
      return true;
    }
    this.#hasLeftBehind = true;
    if (!isPatient) return false;
    this.#vainDelays++;
    this.#warn("may be waiting on a real timer or on I/O, while history goes on without it");
    return false;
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

function stuck(): ExchangeError {
  const message = `The strategy keeps calling the backtest without letting time pass, so its time can never move. ${ADVICE}`;
  return new ExchangeError("aborted", message);
}
