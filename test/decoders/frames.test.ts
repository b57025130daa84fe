// Mutated frames go through every socket topic's decoder and mapper. The originals come from the simulator.

import { once } from "node:events";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { concat, type SocketProtocol } from "perpkit/adapter";
import { expect, it, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { INVERSE, open } from "../support.js";
import { expectSound, knownAmounts, mutationsOf, RUNS } from "./mutation.js";
import { tap } from "./tap.js";

const PUBLIC = { orderBook: [50], ticker: [], trades: [], candles: ["1m"] };
const STREAMS = [
  ...(["bybit", "futuresopenapi", "okx"] as const).flatMap((venue) =>
    Object.entries(PUBLIC).map(([name, rest]) => ({ venue, name, rest })),
  ),
  ...(["bybit", "okx"] as const).flatMap((venue) =>
    ["orders", "fills", "positions", "account"].map((name) => ({ venue, name, rest: undefined })),
  ),
];

/** Subscribes with a plain socket, and collects the text of every frame. */
async function listen(
  protocol: SocketProtocol,
  topics: string[],
  keys: { apiKey: string; apiSecret: string },
) {
  const socket = new WebSocket(protocol.url);
  onTestFinished(() => socket.terminate());
  const frames: string[] = [];
  socket.on("message", (data: Buffer, isBinary) => frames.push(String(isBinary ? gunzipSync(data) : data)));
  await once(socket, "open");
  if (protocol.login) {
    socket.send(protocol.login({ ...keys, timestamp: Date.now(), recvWindowMs: 5000 }));
    await once(socket, "message");
  }
  for (const [index, topic] of topics.entries()) socket.send(protocol.subscribe(topic, String(index + 1)));
  // The answer to a ping shows that the subscriptions before it were read.
  socket.ping();
  await once(socket, "pong");
  return frames;
}

it.each(STREAMS)("$name on $venue survives a mutated frame", async ({ venue, name, rest }) => {
  const sockets = tap(venue);
  const { exchange, engine, config } = await open(venue, { config: { venue: sockets.venue } });
  const watch = () => sockets.watch(name, ...(rest ? [exchange.market(INVERSE), ...rest] : []));
  const read = (frames: string[]) => {
    watch();
    return concat(frames.map(sockets.feed));
  };

  engine.setBook(INVERSE, {
    bids: [
      [59_000, 500],
      [58_000, 500],
    ],
    asks: [
      [61_000, 500],
      [62_000, 500],
    ],
  });
  const topics = watch();
  const heard = await listen(
    topics[0]!.protocol,
    topics.map((topic) => topic.name),
    config,
  );
  for (const quantity of [100, 200])
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity });
  await vi.waitFor(() => expect((read(heard) as any).right.length).toBeGreaterThanOrEqual(2), {
    timeout: 20_000,
  });

  const frames = [...heard];
  const original = knownAmounts(read(frames), frames);
  const property = fc.property(mutationsOf(frames), (mutation) =>
    expectSound(read(frames.with(mutation.index, mutation.text)), mutation, original),
  );
  fc.assert(property, { ...RUNS, numRuns: 3 * RUNS.numRuns });
});
