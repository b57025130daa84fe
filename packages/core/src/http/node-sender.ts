import http from "node:http";
import https from "node:https";
import { urlToHttpOptions } from "node:url";
import { right } from "fp-ts/lib/Either.js";
import { DETACHED } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import {
  ABORTED,
  ABORTED_UNSENT,
  type HttpRequest,
  MAX_REPLY_BYTES,
  networkFailure,
  type Sent,
  TOO_LARGE,
  type Transport,
  timedOut,
} from "./transport.js";

/** Idle connections are dropped before the usual 60 s of a load balancer, which would reset them mid-write. */
const KEEP_ALIVE: http.AgentOptions = { keepAlive: true, timeout: 30_000 };

interface Origin {
  readonly client: typeof http | typeof https;
  readonly hostname: string | null | undefined;
  readonly port: string | number | null | undefined;
  readonly prefix: string;
  readonly agent: http.Agent;
}

/** An agent that tunnels through an HTTP proxy with CONNECT. It serves requests and sockets alike. */
export async function proxyAgent(proxy: string, lifetime: Lifetime, timeoutMs: number): Promise<http.Agent> {
  const { HttpsProxyAgent } = await import("https-proxy-agent");
  const agent = new HttpsProxyAgent(proxy, KEEP_ALIVE);
  // Destroying a request or the agent misses a connection that still waits for the proxy's answer. A signal does not.
  agent.connect = (request, options) => {
    const attempt = new AbortController();
    const cancelTimer = lifetime.clock.after(timeoutMs, () => attempt.abort(), DETACHED);
    const stopListening = lifetime.onEnd(undefined, () => attempt.abort());
    const tunneler = new HttpsProxyAgent(proxy, { ...KEEP_ALIVE, signal: attempt.signal });
    return tunneler.connect(request, options).finally(() => {
      cancelTimer();
      stopListening();
    });
  };
  return agent;
}

/** The `direct` transport: keep-alive `node:http`, which msw can intercept. */
export function nodeSender(timeoutMs: number, lifetime: Lifetime, proxy: http.Agent | undefined): Transport {
  const origins = new Map<string, Origin>();

  function open(baseUrl: string): Origin {
    const url = new URL(baseUrl);
    const client = url.protocol === "https:" ? https : http;
    const { hostname, port } = urlToHttpOptions(url);
    const agent = proxy ?? new client.Agent(KEEP_ALIVE);
    const origin = { client, hostname, port, prefix: url.pathname.replace(/\/$/, ""), agent };
    origins.set(baseUrl, origin);
    lifetime.onEnd(undefined, () => agent.destroy());
    // A connection that idled through a sleep may be dead without a word, and would swallow a request.
    lifetime.sleeps.onWake(() => dropIdle(agent));
    return origin;
  }

  return (request, { signal, detached }) =>
    new Promise((resolve) => {
      // ky calls this a few ticks after the pipeline last looked.
      if (lifetime.closed || signal?.aborted) return resolve(ABORTED_UNSENT);
      let outgoing: http.ClientRequest | undefined;
      const finish = (sent: Sent): void => {
        cancelTimer();
        stopListening();
        resolve(sent);
        if (sent._tag === "Left") outgoing?.destroy();
      };
      const cancelTimer = lifetime.clock.after(timeoutMs, () => finish(timedOut(timeoutMs)), { detached });
      const stopListening = lifetime.onEnd(signal, () => finish(ABORTED));
      try {
        outgoing = send(origins.get(request.baseUrl) ?? open(request.baseUrl), request, finish);
        // The agent takes this back when it gives the socket to the next request.
        if (detached) outgoing.once("socket", (socket) => socket.unref());
      } catch (error) {
        finish(networkFailure(error));
      }
    });
}

function dropIdle(agent: http.Agent): void {
  for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
}

function send(origin: Origin, request: HttpRequest, finish: (sent: Sent) => void): http.ClientRequest {
  const { client, hostname, port, prefix, agent } = origin;
  const { method, target, headers, body } = request;
  const onError = (error: unknown): void => finish(networkFailure(error));
  // `request` is looked up at each call, because that is the function which msw replaces.
  const outgoing = client.request(
    { hostname, port, agent, method, path: prefix + target, headers },
    (incoming) => {
      incoming.on("error", onError);
      receive(incoming, finish);
    },
  );
  return outgoing.on("error", onError).end(body);
}

function receive(incoming: http.IncomingMessage, finish: (sent: Sent) => void): void {
  const chunks: Buffer[] = [];
  let size = 0;
  if (Number(incoming.headers["content-length"]) > MAX_REPLY_BYTES) finish(TOO_LARGE);
  incoming.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) finish(TOO_LARGE);
    else chunks.push(chunk);
  });
  incoming.on("end", () => {
    const body = String(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks));
    finish(
      right({ status: incoming.statusCode ?? 0, body, header: (name) => incoming.headers[name]?.toString() }),
    );
  });
}
