import { binance } from "@perpkit/binance";
import { bybit } from "@perpkit/bybit";
import { bybitLegacy } from "@perpkit/bybit/legacy";
import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { okx } from "@perpkit/okx";
import {
  type Adapter,
  type AdapterContext,
  done,
  map,
  ok,
  type Sink,
  type SocketProtocol,
  type Topic,
} from "perpkit/adapter";
import { parseJson } from "../../packages/core/src/codecs/json.js";
import { unwrap } from "../../packages/core/src/result.js";
import type { WireVenue } from "../native/stub.js";

const VENUES = { bybit, "bybit-legacy": bybitLegacy, futuresopenapi: futuresOpenApi, binance, okx };

interface Subscribed {
  readonly protocol: SocketProtocol;
  readonly name: string;
  readonly topic: Topic<unknown>;
  readonly read: ReturnType<Topic<unknown>["reader"]>;
  readonly sink: Sink<unknown>;
}

/**
 * The real venue, with its adapter laid open and its sockets fed by hand. Give `venue` to `connect`. `replace`
 * swaps other parts of what core lends the adapter.
 */
export function tap(
  name: WireVenue,
  replace = (_context: AdapterContext<any>): Partial<AdapterContext<any>> => ({}),
) {
  const real: any = VENUES[name];
  const protocols: SocketProtocol[] = [];
  let subscribed: Subscribed[] = [];
  let values: unknown[] = [];

  const socket = (protocol: SocketProtocol) => {
    protocols.push(protocol);
    return {
      subscribe(topic: Topic<unknown>, sink: Sink<unknown>) {
        subscribed.push({ protocol, name: topic.name, topic, read: topic.reader(), sink });
        return { stop() {} };
      },
      ready: async () => done,
      async request(_id: string, frame: string) {
        tapped.requests.push(JSON.parse(frame));
        return ok({ status: 200, body: tapped.reply, header: () => undefined });
      },
    };
  };

  const tapped = {
    adapter: undefined as unknown as Required<Adapter<any>>,
    /** What was sent over the trade socket, and the frame that answers it. */
    requests: [] as any[],
    reply: "",
    venue: {
      ...real,
      create: (context: AdapterContext<any>) =>
        map(
          real.create({ ...context, socket, ...replace(context) }),
          (adapter: any) => (tapped.adapter = adapter),
        ),
    },

    /** Subscribes afresh to one of the adapter's streams, and gives the socket and topic of each subscription. */
    watch(stream: string, ...args: unknown[]) {
      subscribed = [];
      const sink = { next: (value: unknown) => values.push(value), live() {}, stale() {}, fail() {} };
      (tapped.adapter.streams as any)[stream](...args, sink);
      return subscribed;
    },

    /** Takes a frame through parsing, routing, decoding and mapping. Gives what the stream hands on, or the error. */
    feed(text: string) {
      values = [];
      for (const { protocol, name, read, sink } of subscribed) {
        const frame = parseJson(text, protocol.json);
        if (frame._tag === "Left") return frame;
        const inbound = protocol.route(frame.right);
        if (inbound.kind !== "data" || inbound.topic !== name) continue;
        const value = read(frame.right);
        if (value._tag === "Left") return value;
        if (value.right !== undefined) sink.next(value.right);
      }
      return ok(values);
    },

    /** What the adapter's first socket takes a frame for. */
    route: (text: string) => protocols[0]!.route(unwrap(parseJson(text, protocols[0]!.json))),
  };
  return tapped;
}
