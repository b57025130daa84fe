// Chooses how an Exchange reaches its venue, from the config.

import type { Agent } from "node:http";
import type { CommonSettings } from "../config/common.js";
import type { Lifetime } from "../time/lifetime.js";
import { agentFor } from "./agent.js";
import type { Effect } from "./endpoint.js";
import { nodeSender, type Sender } from "./node-sender.js";
import type { Transport } from "./transport.js";
import { tunneler } from "./tunnel.js";

/** One Exchange's ways to its venue. */
export interface Network {
  transportFor(effect: Effect): Transport;
  /** The agent that leads a socket through the proxy, if there is one. */
  socketAgent(url: string): Agent | undefined;
  readonly warmed: Sender["warmed"];
}

export async function openNetwork(config: CommonSettings, lifetime: Lifetime): Promise<Network> {
  const { transport = "auto", fetch, proxy, timeoutMs } = config;
  const tunnel = proxy === undefined ? undefined : tunneler(proxy, lifetime, timeoutMs);
  const sender = nodeSender(timeoutMs, lifetime, tunnel);
  // ky is loaded only when it is used.
  const ky = transport === "direct" ? undefined : await import("./ky-transport.js");
  const usual = !ky
    ? sender.send
    : fetch
      ? ky.kyOverFetch(fetch, timeoutMs, lifetime)
      : ky.kyOverSender(sender);
  const forOrders = transport === "auto" && !fetch ? sender.send : usual;
  return {
    transportFor: (effect) => (effect === "write" || effect === "cancel" ? forOrders : usual),
    socketAgent: (url) => tunnel && agentFor(new URL(url), tunnel),
    warmed: sender.warmed,
  };
}
