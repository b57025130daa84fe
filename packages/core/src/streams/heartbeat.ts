import { every } from "../time/clock.js";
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
