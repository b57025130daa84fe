import { type AsyncResult, done, type Result } from "../result.js";
import { withDeadline } from "../time/deadline.js";
import type { Lifetime, Waiting } from "../time/lifetime.js";

/** Work that may hang, and must then hold nothing else up. It runs once at a time, and goes on unwaited for. */
export class Errand {
  /** How its latest run ended. */
  result: Result<unknown> | undefined;
  runs = 0;
  private readonly lifetime: Lifetime;
  private running: AsyncResult<void> | undefined;
  private isOverdue = false;

  constructor(lifetime: Lifetime) {
    this.lifetime = lifetime;
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Starts a run, unless one is under way. `onEnd` is called once `result` has its outcome. */
  start(task: () => AsyncResult<unknown>, onEnd?: () => void): this {
    this.running ??= task().then((result) => {
      [this.result, this.running, this.isOverdue] = [result, undefined, false];
      this.runs++;
      onEnd?.();
      return done;
    });
    return this;
  }

  /** Waits for the run under way, but not for one that has outlasted an earlier wait. Says whether it has ended. */
  async wait(ms: number, waiting: Waiting): Promise<boolean> {
    const { running, lifetime } = this;
    if (running && !this.isOverdue)
      await withDeadline(lifetime, waiting, ms, ({ signal }) => lifetime.race(running, signal));
    const hasEnded = !running || running !== this.running;
    this.isOverdue ||= !hasEnded && !waiting.signal?.aborted;
    return hasEnded;
  }

  /** Waits for the run under way, however long it takes. */
  async finish(): Promise<void> {
    await this.running;
  }
}
