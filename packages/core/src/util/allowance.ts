/** Allows so many of something at once, and then one in each period. Times are on the monotonic clock. */
export class Allowance {
  private readonly burst: number;
  private readonly everyMs: number;
  /** When all that has been spent will have been paid for. */
  private paidAt = Number.NEGATIVE_INFINITY;

  constructor(burst: number, everyMs: number) {
    this.burst = burst;
    this.everyMs = everyMs;
  }

  hasRoom(now: number): boolean {
    return this.paidAt - now <= (this.burst - 1) * this.everyMs;
  }

  spend(now: number): void {
    this.paidAt = Math.max(this.paidAt, now) + this.everyMs;
  }
}
