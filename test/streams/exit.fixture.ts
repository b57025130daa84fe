// Opens every stream of every config, ends them in the way named, and must then exit by itself.

import { connect, type Exchange, merge } from "perpkit";

const [way, configs = "[]"] = process.argv.slice(2);
const symbol = "BTC/USD:BTC";

async function readAndEnd(exchange: Exchange): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const events = merge({
    book: exchange.watchOrderBook(symbol, { signal }),
    ticker: exchange.watchTicker(symbol, { signal }),
    trade: exchange.watchTrades(symbol, { signal }),
    candle: exchange.watchCandles(symbol, { interval: "1m", signal }),
    order: exchange.watchOrders({ signal }),
    fill: exchange.watchFills({ signal }),
    positions: exchange.watchPositions({ signal }),
    account: exchange.watchAccount({ signal }),
  });
  const awaited = new Set(["book", "ticker", "positions", "account"]);
  for await (const { name } of events) {
    if (!awaited.delete(name) || awaited.size > 0) continue;
    if (way === "break") break;
    if (way === "abort") controller.abort();
    else {
      await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: "100", price: "50000" });
      await exchange.close();
    }
  }
}

for (const config of JSON.parse(configs)) await readAndEnd(await connect(config));

// The price walk holds no process open by itself, so it is the stream that must.
const walking = await connect({ venue: "paper", tickMs: 20 });
let books = 0;
for await (const _ of walking.watchOrderBook(symbol)) if (++books === 3) break;
console.log("done");
