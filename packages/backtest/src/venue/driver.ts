import { ExchangeError } from "@perpkit/core";
import type { HistoryClock } from "./clock.js";
import { END, TIMER } from "./market-player.js";
import type { Player } from "./player.js";
import { RealWaits } from "./real-waits.js";

/** Events that nobody waits for are played in runs of this many, so that a signal or a progress bar gets its turn. */
const MOST_UNHEARD = 5000;

/** Moves time on, one event at a time, whenever the program has done all it can and waits. */
export class Driver {
  readonly realWaits: RealWaits;
  /** When history ended. Timers can take the clock further. */
  endedAt: number | undefined;
  readonly #clock: HistoryClock;
  readonly #player: Player;
  #isScheduled = false;
  #isStepping = false;
  #isClosed = false;
  /** Set once a step has ended a wait, so that the program must have its turn. */
  #hasWoken = false;
  #holds = 0;
  #waitsBefore = 0;
  #readersBefore = 0;

  constructor(clock: HistoryClock, player: Player) {
    this.#clock = clock;
    this.#player = player;
    this.realWaits = new RealWaits(clock);
    clock.onWait = (change) => {
      if (change > 0) this.realWaits.noteActivity();
      // A wait that ends between steps was ended by a signal, and what follows from that is in order.
      else if (!this.#isStepping) this.realWaits.allowReaction();
      this.#hasWoken ||= change < 0;
      this.#schedule();
    };
  }

  /** Keeps time still during the venue's own work on files. */
  async hold<A>(work: () => Promise<A>): Promise<A> {
    this.#holds++;
    try {
      return await work();
    } finally {
      this.#holds--;
      this.realWaits.allowReaction();
      this.#schedule();
    }
  }

  /** Ends the run early. Every stream and wait fails with the error. */
  fail(error: unknown): void {
    const known = error instanceof ExchangeError;
    this.endedAt ??= this.#clock.time;
    this.#clock.finish({
      error: known
        ? error
        : new ExchangeError("unavailable", `The history could not be played. ${String(error)}`),
      isEarly: true,
    });
  }

  close(): void {
    this.#isClosed = true;
    this.realWaits.close();
  }

  readonly #schedule = (): void => {
    if (this.#isScheduled || this.#isClosed) return;
    this.#isScheduled = true;
    setImmediate(this.#turn);
  };

  readonly #turn = (): void => {
    this.#isScheduled = false;
    if (this.#isClosed || this.#holds > 0) return;
    const { waits, readers } = this.#clock;
    // A part of the program that was woken has not come back, and may be busy outside the backtest.
    if (waits < this.#waitsBefore && this.realWaits.delay(readers < this.#readersBefore, this.#schedule))
      return;
    if (waits === 0) return;
    this.#waitsBefore = waits;
    this.#readersBefore = readers;
    this.#isStepping = true;
    this.#hasWoken = false;
    try {
      for (let count = 0; count < MOST_UNHEARD && !this.#hasWoken && this.#holds === 0; count++) this.#step();
      this.realWaits.noteStep(waits);
    } catch (error) {
      this.fail(error);
    }
    this.#isStepping = false;
    if (this.#holds === 0) this.#schedule();
  };

  #step(): void {
    const [clock, player] = [this.#clock, this.#player];
    const cursor = clock.end ? undefined : player.plan();
    if (cursor) {
      void this.hold(() => cursor.load().catch((error: unknown) => this.fail(error)));
      return;
    }
    if (this.#hasWoken) return;
    const timer = clock.agenda.next;
    if (
      timer &&
      (clock.end || timer.at < player.time || (timer.at === player.time && player.phase > TIMER))
    ) {
      clock.agenda.remove(timer);
      clock.time = Math.max(clock.time, timer.at);
      this.#hasWoken = true;
      timer.callback();
    } else if (clock.end) this.#hasWoken = true;
    else if (player.phase === END) this.#finish();
    else player.play();
  }

  #finish(): void {
    this.endedAt = this.#clock.time = this.#player.time;
    this.#player.equity?.passTo(this.endedAt + 1);
    this.realWaits.conclude();
    const message = `The history ended at ${new Date(this.endedAt).toISOString()}, so there is nothing more to wait for.`;
    this.#hasWoken = true;
    this.#clock.finish({
      error: new ExchangeError("aborted", message, { code: "history_ended" }),
      isEarly: false,
    });
  }
}
