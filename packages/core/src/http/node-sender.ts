import http from "node:http";
import https from "node:https";
import { urlToHttpOptions } from "node:url";
import { type Either, isLeft, left, right } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import type { Lifetime } from "../time/lifetime.js";
import { hasOpened, type SendOptions } from "./agent.js";
import { Connections } from "./connections.js";
import { ACCEPT_ENCODING, inflate } from "./inflate.js";
import {
  ABORTED,
  ABORTED_UNSENT,
  type HttpRequest,
  MAX_REPLY_BYTES,
  networkFailure,
  type Reply,
  type SendFailure,
  TOO_LARGE,
  textOf,
  timedOut,
} from "./transport.js";
import type { Tunneler } from "./tunnel.js";

/** A reply, and all its headers as names and values by turns. Its body has been inflated. */
export interface WireReply extends Reply {
  readonly rawHeaders: readonly string[];
}

type Outcome = Either<SendFailure, WireReply>;

/** Keep-alive `node:http`, which msw can intercept. Every transport but a user's `fetch` ends here. */
export interface Sender {
  readonly send: (request: HttpRequest, call: Call) => Promise<Outcome>;
  /** The connections to the address that pings go to, once anything has been sent. */
  readonly warmed: () => Connections | undefined;
}

interface Origin {
  readonly client: typeof http | typeof https;
  readonly hostname: string | null | undefined;
  readonly port: string | number | null | undefined;
  readonly prefix: string;
  readonly connections: Connections;
}

export function nodeSender(timeoutMs: number, lifetime: Lifetime, tunnel: Tunneler | undefined): Sender {
  const origins = new Map<string, Origin>();
  const byHost = new Map<string, Connections>();
  let warmed: Origin | undefined;

  function open(baseUrl: string): Origin {
    const url = new URL(baseUrl);
    const client = url.protocol === "https:" ? https : http;
    const { hostname, port } = urlToHttpOptions(url);
    const connections = byHost.get(url.origin) ?? new Connections(url, tunnel, lifetime);
    byHost.set(url.origin, connections);
    const origin = { client, hostname, port, prefix: url.pathname.replace(/\/$/, ""), connections };
    origins.set(baseUrl, origin);
    return origin;
  }

  const neverOpened: Outcome = left({
    kind: "unavailable",
    message: `Could not connect within ${timeoutMs} ms. Check the URL, the network and any proxy.`,
    sent: false,
  });

  const send: Sender["send"] = (request, call) =>
    new Promise((resolve) => {
      const { signal, detached } = call;
      // ky calls this a few ticks after the pipeline last looked.
      if (lifetime.closed || signal?.aborted) return resolve(ABORTED_UNSENT);
      let outgoing: http.ClientRequest | undefined;
      const mayHaveLeft = (): boolean => outgoing !== undefined && hasOpened(outgoing.socket);
      const finish = (outcome: Outcome): void => {
        cancelTimer();
        stopListening();
        resolve(outcome);
        if (outcome._tag === "Left") outgoing?.destroy();
      };
      const onError = (error: unknown): void => finish(networkFailure(error, mayHaveLeft()));
      const onDeadline = (): void => finish(mayHaveLeft() ? timedOut(timeoutMs) : neverOpened);
      const cancelTimer = lifetime.clock.after(timeoutMs, onDeadline, { detached });
      const stopListening = lifetime.onEnd(signal, () => finish(mayHaveLeft() ? ABORTED : ABORTED_UNSENT));
      try {
        const origin = origins.get(request.baseUrl) ?? open(request.baseUrl);
        if (!warmed || call.warms) warmed = origin;
        // `request` is looked up at each call, because that is the function which msw replaces.
        outgoing = origin.client.request(optionsFor(origin, request, call), (incoming) =>
          receive(incoming.on("error", onError), finish),
        );
        outgoing.on("error", onError).end(request.body);
        // The agent takes this back when it gives the socket to the next request.
        if (detached) outgoing.once("socket", (socket) => socket.unref());
      } catch (error) {
        onError(error);
      }
    });

  return { send, warmed: () => warmed?.connections };
}

function optionsFor(origin: Origin, { method, target, headers, body }: HttpRequest, call: Call): SendOptions {
  // Node gives a length only to the bodies of some methods. The others' would arrive as a second request.
  const length = body && method !== "POST" ? { "Content-Length": Buffer.byteLength(body) } : undefined;
  return {
    hostname: origin.hostname,
    port: origin.port,
    agent: origin.connections.take(call.warms === true),
    method,
    path: origin.prefix + target,
    headers: { "Accept-Encoding": ACCEPT_ENCODING, ...length, ...headers },
    detached: call.detached,
  };
}

function receive(incoming: http.IncomingMessage, finish: (outcome: Outcome) => void): void {
  const { headers, rawHeaders, statusCode: status = 0 } = incoming;
  const chunks: Buffer[] = [];
  let size = 0;
  if (Number(headers["content-length"]) > MAX_REPLY_BYTES) finish(TOO_LARGE);
  incoming.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) finish(TOO_LARGE);
    else chunks.push(chunk);
  });
  incoming.on("end", () => {
    const bytes = inflate(
      (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks),
      headers["content-encoding"],
    );
    // A ban or a throttle is told by its status, whatever the state of its body.
    if (isLeft(bytes) && status < 300) return finish(bytes);
    const body = isLeft(bytes) ? "" : textOf(bytes.right);
    finish(right({ status, body, rawHeaders, header: (name) => headers[name]?.toString() }));
  });
}
