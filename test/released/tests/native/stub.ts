import { connect, Decimal, type Exchange } from "perpkit";
import { createSimulator, type SimulatorOptions } from "perpkit/simulator";
import { onTestFinished } from "vitest";
import type { WIRE_VENUES } from "../support.js";

export type WireVenue = (typeof WIRE_VENUES)[number];

/** A reply body, as text or as a value to serialize. A function may decline with `undefined`. */
type Body = string | object;
export type Replies = Record<string, Body | ((url: URL) => Body | undefined)>;

/**
 * Connects through a `fetch` that never touches the network. A path in `replies` gets that body with HTTP
 * 200, and any other goes to a simulator. `replies` may be changed later.
 */
export async function stubbed(
  venue: WireVenue,
  replies: Replies,
  options: { simulator?: SimulatorOptions; config?: object } = {},
) {
  const simulator = createSimulator({ rateLimits: false, ...options.simulator });
  const sent: { url: URL; body: string }[] = [];
  const fetch = async (request: Request) => {
    const url = new URL(request.url);
    sent.push({ url, body: await request.clone().text() });
    const stub = replies[url.pathname];
    const body = typeof stub === "function" ? stub(url) : stub;
    if (body === undefined) return simulator.fetch(request);
    return new Response(typeof body === "string" ? body : JSON.stringify(body));
  };
  const config: any = { ...simulator.config(venue), rateLimit: false, fetch, ...options.config };
  const exchange = (await connect(config)) as Exchange<any>;
  onTestFinished(() => exchange.close());
  return { exchange, native: exchange.native, engine: simulator.engine, sent };
}

/** A copy in which every Decimal is its text, so that expected values can be written plainly. */
export function plain(value: any): any {
  if (value instanceof Decimal) return String(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(plain);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, plain(item)]));
}
