import type { DeadManSwitchEvent } from "../events.js";
import type { SocketParts } from "../streams/socket-parts.js";
import { DETACHED } from "../time/clock.js";

type State = DeadManSwitchEvent["state"];

/** What is known of an armed dead man's switch. It tells the program of each change. */
export class SwitchState {
  private readonly parts: SocketParts;
  private readonly windowMs: number;
  /** The lasting refusals, by the task that met them. */
  private readonly refusals = new Set<unknown>();
  private state: State | undefined;
  private hasLapsed = false;
  /** When the venue last heard from this process, on the monotonic clock. */
  private heardAt: number;
  private cancelTimer: (() => void) | undefined;

  constructor(parts: SocketParts, windowMs: number, heardAt: number) {
    this.parts = parts;
    this.windowMs = windowMs;
    this.heardAt = heardAt;
    parts.lifetime.onEnd(undefined, () => this.cancelTimer?.());
    parts.lifetime.sleeps.onWake((sleptMs) => {
      this.heardAt -= sleptMs;
      this.review();
    });
    this.heard(heardAt);
  }

  /** The venue is known to have heard from this process at a moment, or later. */
  heard(moment: number): void {
    // After a freeze, this can come before the timer that would have reported the silence.
    this.parts.lifetime.sleeps.notice();
    this.review();
    this.heardAt = moment;
    this.hasLapsed = false;
    this.review();
    this.reportIfArmed();
  }

  refused(task: unknown, why: string): void {
    if (this.refusals.has(task)) return;
    this.refusals.add(task);
    this.report("lost", `Orders may not be canceled as cancelAfterMs asks. ${why}`);
  }

  accepted(task: unknown): void {
    if (this.refusals.delete(task)) this.reportIfArmed();
  }

  private review(): void {
    const { clock, closed } = this.parts.lifetime;
    this.cancelTimer?.();
    if (this.hasLapsed || closed) return;
    const leftMs = this.heardAt + this.windowMs - clock.monotonic();
    this.hasLapsed = leftMs <= 0;
    if (!this.hasLapsed) this.cancelTimer = clock.after(Math.ceil(leftMs), () => this.review(), DETACHED);
    else {
      const reason = `The venue has not been heard for ${this.windowMs} ms, and may have canceled the open orders.`;
      this.report("lapsed", reason);
    }
  }

  private reportIfArmed(): void {
    if (this.state !== "armed" && !this.hasLapsed && this.refusals.size === 0) this.report("armed");
  }

  private report(state: State, reason?: string): void {
    const { config, emit, lifetime } = this.parts;
    if (lifetime.closed) return;
    this.state = state;
    emit({ type: "dead_man_switch", state, reason });
    if (reason && !config.onEvent) process.emitWarning(`The dead man's switch is ${state}. ${reason}`);
  }
}
