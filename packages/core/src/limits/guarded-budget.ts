import type { Emit } from "../events.js";
import { type Clock, DETACHED } from "../time/clock.js";
import { isRecord } from "../util/describe.js";
import { isThenable, shield, warnOf } from "../util/shield.js";
import type { Budget, BudgetStore, Claim, Denial, Grant } from "./budget.js";
import { giveBack } from "./give-back.js";
import { processStore } from "./local-budget.js";

type Answer = Grant | Denial;
type TakeMany = NonNullable<Budget["takeMany"]>;

const NAME = "The rateLimit.store";
/** A store that has failed is left alone for this long, so that one which hangs delays few requests. */
const REST_MS = 30_000;

/** A user's store, with this process's own budget standing in whenever it throws, rejects or does not answer. */
export class GuardedBudget implements Budget {
  /** Present if the store has it. */
  readonly takeMany?: TakeMany;
  private readonly clock: Clock;
  private readonly emit: Emit;
  private readonly timeoutMs: number;
  private readonly local: Budget;
  /** Absent if the store could not be opened. */
  private readonly theirs: Budget | undefined;
  private lostAt: number | undefined;

  constructor(store: BudgetStore, clock: Clock, emit: Emit, timeoutMs: number) {
    this.clock = clock;
    this.emit = emit;
    this.timeoutMs = timeoutMs;
    this.local = processStore(clock).open(emit);
    try {
      this.theirs = store.open(emit, clock);
      const ask = this.theirs?.takeMany?.bind(this.theirs);
      if (ask) this.takeMany = (requests, holdMs) => this.takeTogether(ask, requests, holdMs);
    } catch (error) {
      this.lose(error);
    }
  }

  take(claims: readonly Claim[], holdMs: number): Grant | Denial | Promise<Grant | Denial> {
    if (!this.theirs || this.isResting()) return this.local.take(claims, holdMs);
    const standIn = (error: unknown): ReturnType<Budget["take"]> => {
      this.lose(error);
      return this.local.take(claims, holdMs);
    };
    try {
      const taken = this.theirs.take(claims, holdMs);
      if (!isThenable(taken)) return this.accept(taken);
      return this.inTime(taken, (late) => [late])
        .then((answer) => this.accept(answer))
        .catch(standIn);
    } catch (error) {
      return standIn(error);
    }
  }

  pause(key: string, ms: number): void {
    this.local.pause(key, ms);
    shield(NAME, () => this.theirs?.pause(key, ms));
  }

  async close(): Promise<void> {
    await this.local.close();
    await new Promise<void>((resolve) => {
      const cancel = this.clock.after(this.timeoutMs, resolve);
      const closing = (async () => this.theirs?.close())();
      void closing
        .catch((error: unknown) => warnOf(NAME, error))
        .then(cancel)
        .then(resolve);
    });
  }

  private isResting(): boolean {
    return this.lostAt !== undefined && this.clock.monotonic() - this.lostAt < REST_MS;
  }

  /** The stand-in has no round trips to save, so it answers only the first request. */
  private async takeTogether(ask: TakeMany, ...[requests, holdMs]: Parameters<TakeMany>): Promise<Answer[]> {
    try {
      if (!this.isResting()) {
        const answers = await this.inTime(Promise.resolve(ask(requests, holdMs)), (late) => late);
        if (!Array.isArray(answers) || answers.length === 0 || answers.length > requests.length)
          throw new Error("takeMany gave no answers, or more than were asked for");
        return Array.from(answers, (answer) => this.accept(answer));
      }
    } catch (error) {
      this.lose(error);
    }
    return [await this.local.take(requests[0] ?? [], holdMs)];
  }

  /** A grant that comes too late is given back. */
  private inTime<A>(taking: PromiseLike<A>, answersIn: (late: A) => readonly Answer[]): Promise<A> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        reject(new Error(`no answer within ${this.timeoutMs} ms`));
        shield(NAME, () =>
          taking.then((late) =>
            Promise.all(answersIn(late).map((answer) => answer.granted && giveBack(answer))),
          ),
        );
      };
      const cancel = this.clock.after(this.timeoutMs, giveUp, DETACHED);
      Promise.resolve(taking).then(resolve, reject).finally(cancel);
    });
  }

  private accept(answer: Answer): Answer {
    if (!isRecord(answer) || !(answer.granted || answer.waitMs >= 0))
      throw new Error("take gave neither a grant nor a denial");
    if (this.lostAt !== undefined) {
      this.lostAt = undefined;
      this.report("store_restored", "The rate budget's store answers again.");
    }
    if (!answer.granted) return answer;
    return {
      granted: true,
      release: (...reports) => shield(NAME, () => answer.release(...reports)),
      refund: () => shield(NAME, () => giveBack(answer)),
    };
  }

  private lose(error: unknown): void {
    const isNews = this.lostAt === undefined;
    this.lostAt = this.clock.monotonic();
    if (!isNews) return;
    warnOf(NAME, error);
    this.report("store_lost", "The rate budget's store has failed, so this process counts by itself.");
  }

  private report(reason: "store_lost" | "store_restored", message: string): void {
    this.emit({ type: "throttle", reason, waitMs: undefined, message });
  }
}
