import { expect, onTestFinished, test } from "vitest";
import {
  authFrame,
  BTC,
  futuresClient,
  legacyClient,
  openSocket,
  still,
  v5Client,
} from "../client.fixture.js";
import { HISTORY } from "../fronts/bybit/history.js";
import { MARKET_DATA } from "../fronts/bybit/market-data.js";
import { POSITIONS } from "../fronts/bybit/positions.js";
import { TRADING } from "../fronts/bybit/trading.js";
import { ORDERS as LEGACY_ORDERS } from "../fronts/bybit-legacy/orders.js";
import { POSITIONS as LEGACY_POSITIONS } from "../fronts/bybit-legacy/positions.js";
import { ACCOUNT } from "../fronts/futuresopenapi/account.js";
import { ORDERS as FUTURES_ORDERS } from "../fronts/futuresopenapi/orders.js";

const JUNK = ["", "-1", "0", "constructor", "9".repeat(30), 1.5, null, [], {}];

const FRONTS = [
  {
    client: v5Client,
    calls: Object.keys({ ...MARKET_DATA, ...TRADING, ...POSITIONS, ...HISTORY }).map((key) =>
      key.replace("/v5/", ""),
    ),
    params: {
      category: "linear",
      symbol: "BTCUSDT",
      side: "Buy",
      orderType: "Limit",
      qty: "0.01",
      price: "50000",
      interval: "M",
      limit: 5,
      cursor: "",
      endTime: "",
    },
  },
  {
    client: legacyClient,
    calls: Object.keys({ ...LEGACY_ORDERS, ...LEGACY_POSITIONS }),
    params: {
      symbol: "BTCUSD",
      side: "Buy",
      order_type: "Limit",
      qty: 10,
      price: 50000,
      time_in_force: "PostOnly",
      page: 1,
      leverage: 2,
    },
  },
  {
    client: futuresClient,
    calls: Object.keys({ ...FUTURES_ORDERS, ...ACCOUNT }),
    params: {
      contractName: "E-BTC-USDT",
      side: "BUY",
      open: "OPEN",
      positionType: 1,
      type: "LIMIT",
      volume: 10,
      price: 50000,
      fromId: 1,
      orderIds: ["1"],
    },
  },
];

test.each(FRONTS)("a bad parameter gets a reply, never a crash", async ({ client, calls, params }) => {
  const call = client(still());
  for (const name of calls) {
    for (const field of Object.keys(params)) {
      for (const value of JUNK) expect(await call(name, { ...params, [field]: value })).toBeTypeOf("object");
    }
  }
});

test.each(["/v5/public/linear", "/v5/private", "/v5/trade"])(
  "%s answers frames of the wrong shape",
  async (path) => {
    const sim = still();
    const server = await sim.listen();
    onTestFinished(() => server.close());
    const socket = await openSocket(server.url + path);
    await socket.ask(authFrame(sim));
    for (const junk of [...JUNK, { toString: 1 }]) {
      for (const op of [junk, "auth", "subscribe", "order.create"]) {
        const reply = await socket.ask({ op, args: [junk, junk], header: junk });
        expect(reply.success === false || reply.retCode > 0).toBe(true);
      }
    }
    expect(sim.engine.orders({ symbol: BTC })).toEqual([]);
  },
);
