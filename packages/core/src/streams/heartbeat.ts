import { DETACHED, every } from "../time/clock.js";
import type { SocketParts } from "./socket-parts.js";
import type { SocketProtocol } from "./socket-protocol.js";

/** The part of a connection that its heartbeat uses. */
interface Line {
  send(frame: string): unknown;
  drop(reason: string): void;
  hasHeardSince(moment: number): boolean;
}

/** Pings an open socket where the venue wants that, and drops it when it falls silent. Returns the way to stop. */
export function startHeartbeat(
  { heartbeatMs, ping }: SocketProtocol,
  { config, lifetime: { clock, sleeps } }: SocketParts,
  line: Line,
): () => void {
  const everyMs = ping ? Math.min(heartbeatMs, config.streams.silenceMs) : heartbeatMs;
  const patienceMs = 2 * everyMs + config.timeoutMs;
  return every(clock, everyMs, () => {
    if (!line.hasHeardSince(clock.monotonic() - patienceMs)) line.drop(`nothing heard for ${patienceMs} ms`);
    else if (ping) line.send(ping(Math.floor(clock.wall())));
    sleeps.notice();
  });
}

const MAX_UNANSWERED = 2;

/**
 * The same for a lifeline, which must be found dead and be replaced within its window. It counts pings and not
 * time, so that a program which was busy for a while does not cut a socket whose answers it has yet to read.
 */
export function startQuickHeartbeat(
  protocol: SocketProtocol,
  parts: SocketParts,
  line: Line,
  windowMs: number,
): () => void {
  const { ping } = protocol;
  if (!ping) return startHeartbeat(protocol, parts, line);
  const { clock, sleeps } = parts.lifetime;
  const everyMs = Math.min(protocol.heartbeatMs, windowMs / 5);
  let [sentAt, unanswered] = [Number.NEGATIVE_INFINITY, 0];
  const beat = (): void => {
    cancel = clock.after(everyMs, beat, DETACHED);
    // On a virtual clock an answer can come at the very moment of its ping.
    unanswered = line.hasHeardSince(sentAt - 1) ? 0 : unanswered + 1;
    sentAt = clock.monotonic();
    if (unanswered >= MAX_UNANSWERED) line.drop(`${unanswered} pings went unanswered`);
    else line.send(ping(Math.floor(clock.wall())));
    sleeps.notice();
  };
  // A venue may count a socket as back only from its first ping.
  let cancel = clock.after(0, beat, DETACHED);
  return () => cancel();
}
