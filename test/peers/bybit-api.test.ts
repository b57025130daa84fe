// The published bybit-api, unmodified, against the simulator's V5 front on loopback.

import { generateKeyPairSync } from "node:crypto";
import { RestClientV5 } from "bybit-api";
import { describe, expect, it } from "vitest";
import { gives } from "../native/tour.js";
import { INVERSE, open } from "../support.js";

const market = { category: "inverse", symbol: "BTCUSD" } as const;
const buy = { symbol: market.symbol, side: "Buy", orderType: "Limit", qty: "100", price: "59000" } as const;
const rsa = String(
  generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs8", format: "pem" }),
);

async function resultOf(call: Promise<any>) {
  const reply = await call;
  expect(reply).toMatchObject({ retCode: 0 });
  return reply.result;
}

describe.each([
  ["an HMAC secret", "peer-secret"],
  ["an RSA key", rsa],
])("with %s", (_name, apiSecret) => {
  async function both() {
    const opened = await open("bybit", { simulator: { credentials: { apiSecret } } });
    const { apiKey: key, baseUrl } = opened.config;
    return { ...opened, peer: new RestClientV5({ key, secret: apiSecret, baseUrl }, { proxy: false }) };
  }

  it("loads markets, and places, amends, lists and cancels an order that perpkit sees too", async () => {
    const { exchange, peer } = await both();
    const { list } = await resultOf(peer.getInstrumentsInfo({ category: "inverse" }));
    expect(list.map(({ symbol }: any) => symbol)).toEqual(["BTCUSD", "ETHUSD"]);

    const { orderId } = await resultOf(peer.submitOrder({ ...market, ...buy, orderLinkId: "theirs" }));
    await resultOf(peer.amendOrder({ ...market, orderId, qty: "250", price: "59500.5" }));
    await gives(resultOf(peer.getActiveOrders(market)), {
      list: [{ orderId, orderStatus: "New", qty: "250", price: "59500.5" }],
    });
    await gives(exchange.getOpenOrders(), [
      { id: orderId, clientOrderId: "theirs", status: "open", quantity: "250", price: "59500.5" },
    ]);

    await resultOf(peer.cancelOrder({ ...market, orderLinkId: "theirs" }));
    await gives(exchange.getOrder({ symbol: INVERSE, id: orderId }), { status: "canceled" });
  });

  it("places a batch, and pages through it with cursors that it encodes again", async () => {
    const { exchange, peer } = await both();
    await resultOf(peer.batchSubmitOrders("inverse", [buy, buy, buy]));
    const first = await resultOf(peer.getActiveOrders({ ...market, limit: 2 }));
    const second = await resultOf(
      peer.getActiveOrders({ ...market, limit: 2, cursor: first.nextPageCursor }),
    );
    const ids = (await exchange.getOpenOrders()).map(({ id }) => id);
    expect(ids).toHaveLength(3);
    expect([...first.list, ...second.list].map(({ orderId }) => orderId)).toEqual(ids.reverse());
  });
});
