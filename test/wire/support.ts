import { EventEmitter } from "node:events";
import { connect } from "perpkit";
import { type AdapterContext, codec, ok, type Protocol, type SocketProtocol } from "perpkit/adapter";
import { createVirtualTime, type VirtualTime } from "perpkit/simulator";
import { onTestFinished } from "vitest";
import "../../packages/core/src/http/ky-transport.js";
import { marketWith } from "../../packages/core/src/model/market.fixture.js";

export const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
export const KEYS = { apiKey: "lab-key", apiSecret: "lab-secret" };

interface LabOptions {
  time?: VirtualTime;
  config?: object;
  settings?: object;
}

/** The far end is the test, which reads `sent` and calls `push`. */
export class FakeSocket extends EventEmitter {
  readonly sent: { frame: any; at: number }[] = [];
  isClosed = false;

  constructor(
    readonly url: string,
    readonly openedAt: number,
    private readonly onSend: (socket: FakeSocket, frame: any) => number,
  ) {
    super();
    queueMicrotask(() => this.emit("open"));
  }

  send(text: string) {
    const frame = text.startsWith("{") ? JSON.parse(text) : text;
    this.sent.push({ frame, at: this.onSend(this, frame) });
  }

  push(frame: unknown) {
    this.emit("message", Buffer.from(typeof frame === "string" ? frame : JSON.stringify(frame)));
  }

  terminate() {
    this.isClosed = true;
  }

  frames(op: string) {
    return this.sent.filter(({ frame }) => (frame.op ?? frame) === op);
  }
}

/** Connects a venue that does nothing by itself, and hands over what core lends its adapter. Nothing takes time. */
export async function openLab({ time = createVirtualTime(), config, settings = {} }: LabOptions = {}) {
  let context!: AdapterContext<object>;
  const start = time.clock.monotonic();
  const now = () => time.clock.monotonic() - start;
  const lab = {
    time,
    now,
    events: [] as any[],
    requests: [] as { path: string; at: number; headers: Headers }[],
    sockets: [] as FakeSocket[],
    reply: (_path: string): Response => Response.json({}),
    /** The venue's answer to a frame, if any. */
    answer(frame: any): unknown {
      if (frame === "ping") return "pong";
      if (frame.op === "login") return { kind: "login" };
      return frame.op === "sub" ? { kind: "subscribed", requestId: frame.id } : undefined;
    },
    pass: (ms: number) => time.run(time.sleep(ms)),
    last: () => lab.sockets.at(-1)!,
    pipeline: (changes: Partial<Protocol> = {}) => context.pipeline({ ...PROTOCOL, ...changes }),
    socket: (changes: Partial<SocketProtocol> = {}) => context.socket({ ...SOCKET_PROTOCOL, ...changes }),
    sleep: (ms: number, call: object) => context.sleep(ms, call),
  };
  const adapter = {
    traits: { linear: true, candleIntervals: [], triggerSources: [], batchSize: 1 },
    getTime: async () => ok(time.venueClock.wall()),
    getMarkets: async () => ok([ok(marketWith())]),
  };
  const create = (lent: AdapterContext<object>) => {
    context = lent;
    return ok(adapter);
  };
  const onSend = (socket: FakeSocket, frame: unknown) => {
    const answer = lab.answer(frame);
    if (answer) queueMicrotask(() => socket.push(answer));
    return now();
  };
  const whole: any = {
    venue: { name: "lab", settings, create },
    ...KEYS,
    baseUrl: PROTOCOL.baseUrl,
    clock: time.clock,
    keepWarm: false,
    onEvent: (event: unknown) => lab.events.push(event),
    async fetch(input: any, init: any) {
      const { url, headers } = new Request(input, init);
      const path = new URL(url).pathname;
      lab.requests.push({ path, at: now(), headers });
      return lab.reply(path);
    },
    openSocket: (url: string) => lab.sockets[lab.sockets.push(new FakeSocket(url, now(), onSend)) - 1],
    ...config,
  };
  const exchange = await time.run(connect(whole));
  onTestFinished(() => time.run(exchange.close()));
  return Object.assign(lab, { exchange });
}

export type Lab = Awaited<ReturnType<typeof openLab>>;

const PROTOCOL: Protocol = {
  baseUrl: "http://127.0.0.1:2",
  json: "native",
  banMs: 2 * MINUTE,
  sharedBuckets: () => [],
  encode: (_endpoint, _params, signer) =>
    ok({ query: "", body: undefined, headers: { "x-phrase": signer?.passphrase ?? "none" } }),
  classify: (body: any) => body.refusal,
};

/** Its frames say themselves what kind of `Inbound` they are. */
const SOCKET_PROTOCOL: SocketProtocol = {
  name: "lab",
  url: "ws://127.0.0.1:2/plain",
  json: "native",
  heartbeatMs: 20 * SECOND,
  ping: () => "ping",
  subscribe: (topic, id) => JSON.stringify({ op: "sub", topic, id }),
  unsubscribe: (topic) => JSON.stringify({ op: "unsub", topic }),
  route: (frame: any) => frame,
  routeText: (text) => (text === "pong" ? { kind: "other" } : undefined),
};

export function endpoint(path: string, effect = "read", changes: object = {}): any {
  return {
    method: effect === "read" ? "GET" : "POST",
    path,
    signed: true,
    effect,
    reply: codec.unknown,
    ...changes,
  };
}

/** A topic whose values are its frames' `value`. */
export function topic(name: string, kind = "events", changes: object = {}): any {
  return { name, kind, reader: () => (frame: any) => ok(frame.value), ...changes };
}

export function data(name: string, fields: object) {
  return { kind: "data", topic: name, ...fields };
}

/** A sink that notes all that it is told in `log`. */
export function recorder() {
  const log: any[] = [];
  const errors: any[] = [];
  return {
    log,
    errors,
    next: (value: unknown) => void log.push(value),
    live: () => void log.push("live"),
    stale: () => void log.push("stale"),
    fail: (error: unknown) => void errors.push(error),
  };
}
