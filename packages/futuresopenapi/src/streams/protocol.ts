import { type Inbound, isRecord, type SocketProtocol } from "@perpkit/core/adapter";

const OTHER: Inbound = { kind: "other" };

/** The market socket. It acknowledges nothing, and a channel that it does not know is simply silent. */
export function socketProtocol(streamUrl: string, heartbeat: "server" | "client"): SocketProtocol {
  const channelFrame = (event: string, channel: string): string =>
    JSON.stringify({ event, params: { channel, cb_id: channel } });
  return {
    name: "market",
    url: new URL(streamUrl).pathname === "/" ? `${streamUrl}/kline-api/ws` : streamUrl,
    json: "lossless",
    heartbeatMs: 10_000,
    // In the reversed style the client says "pong" and is answered with "ping", which it must not answer.
    ping: heartbeat === "client" ? (now) => `{"pong":${now}}` : undefined,
    subscribe: (channel) => channelFrame("sub", channel),
    unsubscribe: (channel) => channelFrame("unsub", channel),
    route(frame) {
      if (!isRecord(frame)) return OTHER;
      const { channel, tick, ping } = frame;
      if (typeof channel === "string" && isRecord(tick)) return { kind: "data", topic: channel };
      const mustAnswer = heartbeat === "server" && typeof ping === "string" && /^\d{1,20}$/.test(ping);
      return mustAnswer ? { kind: "ping", frame: `{"pong":${ping}}` } : OTHER;
    },
  };
}
