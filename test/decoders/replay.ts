import { connect, type Exchange, ExchangeError } from "perpkit";
import { type AdapterContext, type Endpoint, fail, ok, type Protocol } from "perpkit/adapter";
import { createSimulator } from "perpkit/simulator";
import { onTestFinished } from "vitest";
import { judge } from "../../packages/core/src/http/verdict.js";
import type { WireVenue } from "../native/stub.js";
import { SIMULATOR, withHistory } from "../native/tour.js";
import { tap } from "./tap.js";

/** More requests than this in one call count as a hang. */
const MAX_REQUESTS = 200;

/**
 * An adapter whose replies come from a simulator and are kept, until `replay` is called. From then on they
 * come from what was kept, through the real parser, error table and decoders, with no waits and no retries.
 */
export async function recorder(venue: WireVenue) {
  const simulator = createSimulator({ ...SIMULATOR, rateLimits: false });
  const kept: { path: string; key: string; body: string }[] = [];
  let replaying: { first: number; index: number; text: string; requests: number } | undefined;

  async function record(protocol: Protocol, endpoint: Endpoint, params: object) {
    const { method, path, signed } = endpoint;
    const signer = { ...simulator.config(venue), timestamp: simulator.engine.now(), recvWindowMs: 60_000 };
    const { query, headers, body } = (protocol.encode(endpoint, params, signed ? signer : undefined) as any)
      .right;
    return (await simulator.fetch(`${protocol.baseUrl}${path}?${query}`, { method, headers, body })).text();
  }

  async function send(protocol: Protocol, endpoint: Endpoint<any>, params: object) {
    const [path, key] = [`${endpoint.method} ${endpoint.path}`, JSON.stringify(params)];
    let body: string | undefined;
    if (replaying) {
      if (++replaying.requests > MAX_REQUESTS) throw new Error("The call does not end.");
      const { first } = replaying;
      const exact = kept.findIndex(
        (reply, index) => index >= first && reply.path === path && reply.key === key,
      );
      const index = exact >= 0 ? exact : kept.findLastIndex((reply) => reply.path === path);
      body = index === replaying.index ? replaying.text : kept[index]?.body;
    } else {
      body = await record(protocol, endpoint, params);
      kept.push({ path, key, body });
    }
    if (body === undefined) return fail("unavailable", "No reply was kept for this path.");
    const verdict = judge(protocol, endpoint, { status: 200, body, header: () => undefined });
    return verdict.refusal
      ? fail(verdict.refusal.kind, verdict.refusal.message, verdict.refusal)
      : ok(verdict.value);
  }

  let skippedMs = 0;
  const sockets = tap(venue, ({ pipeline, clock }: AdapterContext<any>) => ({
    clock: { ...clock, monotonic: () => clock.monotonic() + skippedMs },
    async sleep(ms) {
      skippedMs += ms;
      return ok(undefined);
    },
    pipeline: (protocol) => ({
      ...pipeline(protocol),
      send: (endpoint, params) => send(protocol, endpoint, params) as any,
    }),
  }));
  const exchange: Exchange<any> = await connect({ ...simulator.config(venue), venue: sockets.venue } as any);
  onTestFinished(() => exchange.close());

  return {
    exchange,
    adapter: sockets.adapter,
    scene: withHistory(simulator.engine),
    /** Runs a call against the simulator, and gives its result, its replies and a way to run it with one changed. */
    async seed<A>(call: () => Promise<A>) {
      const first = kept.length;
      const result = await call();
      const replay = ({ index, text }: { index: number; text: string }) => {
        replaying = { first, index: first + index, text, requests: 0 };
        return call();
      };
      return { result, bodies: kept.slice(first).map(({ body }) => body), replay };
    },
  };
}

/** A native call's promise as a result. Anything thrown but an ExchangeError is a crash. */
export function settled(call: Promise<unknown>) {
  return call.then(ok, (error) =>
    error instanceof ExchangeError ? fail(error.kind, error.message) : Promise.reject(error),
  );
}
