// Starts background work on a venue and then finishes, without closing the Exchange.

import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { bybit } from "@perpkit/bybit";
import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { okx } from "@perpkit/okx";
import { type Adapter, chain, isLeft, ok, openExchange, type Sink, type Venue } from "perpkit/adapter";

const [work, given = "{}"] = process.argv.slice(2);
const { venue: name, ...config } = JSON.parse(given);
const venue = [bybit, futuresOpenApi, okx].find((each) => each.name === name) as Venue<any>;

let adapter!: Adapter;
const create: Venue["create"] = async (context) =>
  chain(await venue.create(context), (created) => {
    adapter = created;
    return ok(created);
  });
const opened = await openExchange({ ...venue, create }, config);
if (isLeft(opened)) throw opened.left;
const market = opened.right.market("BTC/USD:BTC");
const sink: Sink<unknown> = { detached: true, next() {}, live() {}, stale() {}, fail: console.error };

if (work === "requests") {
  for (let count = 0; count < 20; count++) void adapter.getOrderBook(market, 5, { detached: true });
} else {
  adapter.streams?.orderBook?.(market, 25, sink);
  adapter.streams?.fills?.(sink);
}

// The test closes the input once the work is in the state that it wants.
await text(process.stdin);
if (work === "joined") {
  const held = adapter.streams?.orderBook?.(market, 25, { ...sink, detached: false });
  await delay(300, undefined, { ref: false });
  held?.stop();
}
console.log("done");
