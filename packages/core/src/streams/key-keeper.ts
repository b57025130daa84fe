import { isLeft } from "fp-ts/lib/Either.js";
import type { AsyncResult } from "../result.js";
import { backoffMs } from "../time/backoff.js";
import { type Clock, DETACHED } from "../time/clock.js";
import { sideCall, willPass } from "./side-call.js";
import type { SocketParts } from "./socket-parts.js";
import type { KeySource, SocketKey } from "./socket-protocol.js";

const MAX_PAUSE_MS = 60_000;

/** The key of one connection: fetched, concealed, and renewed until `stop`. */
export class KeyKeeper {
  private readonly source: KeySource;
  private readonly parts: SocketParts;
  private readonly clock: Clock;
  /** Called when the connection's key is no longer of use. */
  private readonly onLapse: (reason: string) => void;
  private readonly ending = new AbortController();
  private cancelTimer: (() => void) | undefined;

  constructor(source: KeySource, parts: SocketParts, onLapse: (reason: string) => void) {
    this.source = source;
    this.parts = parts;
    this.clock = parts.lifetime.clock;
    this.onLapse = onLapse;
  }

  async start(): AsyncResult<SocketKey> {
    const key = await this.ask("fetch");
    if (!isLeft(key) && !this.ending.signal.aborted) this.keep(key.right);
    return key;
  }

  stop(): void {
    this.cancelTimer?.();
    this.ending.abort();
  }

  private keep(key: SocketKey): void {
    const { renewMs } = this.source;
    // The socket may be all that still works in an outage, so it is kept while its key is likely to be good.
    const giveUpAt = this.clock.monotonic() + 1.5 * renewMs;
    const renew = async (attempt: number): Promise<void> => {
      const renewed = await this.ask("renew");
      if (this.ending.signal.aborted) return;
      if (!isLeft(renewed))
        return renewed.right.secret === key.secret ? this.keep(key) : this.onLapse("its key has changed");
      const pauseMs = backoffMs(this.clock, attempt, MAX_PAUSE_MS);
      if (!willPass(renewed.left) || this.clock.monotonic() + pauseMs >= giveUpAt)
        return this.onLapse(`its key could not be renewed: ${renewed.left.message}`);
      this.cancelTimer = this.clock.after(pauseMs, () => renew(attempt + 1), DETACHED);
    };
    this.cancelTimer = this.clock.after(renewMs, () => renew(1), DETACHED);
  }

  private async ask(step: "fetch" | "renew"): AsyncResult<SocketKey> {
    const key = await sideCall(
      `A socket's key.${step}`,
      (call) => this.source[step](call),
      this.ending.signal,
    );
    if (!isLeft(key)) this.parts.scrub.conceal(key.right.secret);
    return key;
  }
}
