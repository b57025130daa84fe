import { createHmac } from "node:crypto";
import { beforeEach, expect, it, vi } from "vitest";
import { BID } from "../faults/support.js";
import { INVERSE } from "../support.js";
import { gateway } from "./support.js";

/** What ky's own hooks saw, and a way to change it there. */
const spy = vi.hoisted(() => ({
  seen: [] as any[],
  change: undefined as ((request: Request) => void) | undefined,
}));

vi.mock("../../packages/core/node_modules/ky", async (original) => {
  const { default: ky }: any = await original();
  const before = async (request: Request) => {
    spy.change?.(request);
    spy.seen.push({ request, body: await request.clone().text() });
  };
  const after = async (request: Request, _options: unknown, response: Response) => {
    spy.seen.find((each) => each.request.url === request.url && !each.reply).reply = await response.json();
  };
  return { default: ky.extend({ hooks: { beforeRequest: [before], afterResponse: [after] } }) };
});

beforeEach(() => void Object.assign(spy, { seen: [], change: undefined }));

it("has the signed order in ky's Request, and the reply in its Response", async () => {
  const venue = await gateway("bybit");
  const exchange = await venue.open({ transport: "ky" });
  spy.seen = [];
  spy.change = (request) => request.headers.set("x-added", "by a hook");
  const order = await exchange.placeOrder(BID);

  const [{ request, body, reply }] = spy.seen;
  const { apiKey, apiSecret, baseUrl } = venue.config as any;
  const signed = `${request.headers.get("x-bapi-timestamp")}${apiKey}5000${body}`;
  expect([request.method, request.url]).toEqual(["POST", `${baseUrl}/v5/order/create`]);
  expect(JSON.parse(body)).toMatchObject({ symbol: "BTCUSD", side: "Buy", qty: "100", price: "59000" });
  expect(request.headers.get("x-bapi-sign")).toBe(
    createHmac("sha256", apiSecret).update(signed).digest("hex"),
  );
  expect(reply.result.orderId).toBe(order.id);
  expect(venue.requests.at(-1)?.headers["x-added"]).toBe("by a hook");
});

it("by default sends orders, amendments and cancels past ky, and all on one connection", async () => {
  const venue = await gateway("bybit", { prefix: "/behind/a/path" });
  const exchange = await venue.open();
  const before = venue.requests.length;
  spy.seen = [];
  const order = await exchange.placeOrder(BID);
  await exchange.getOrderBook(INVERSE);
  await exchange.amendOrder(order, { price: "58000" });
  await exchange.cancelOrder(order);
  await exchange.setLeverage(INVERSE, 5);

  const paths = spy.seen.map(({ request }) => new URL(request.url).pathname.replace("/behind/a/path", ""));
  expect(paths).toEqual(expect.arrayContaining(["/v5/market/orderbook", "/v5/position/set-leverage"]));
  expect(paths.filter((path) => /order\/(create|amend|cancel)/.test(path))).toEqual([]);
  expect(venue.engine.orders()).toMatchObject([{ status: "canceled" }]);
  expect(new Set(venue.requests.slice(before).map(({ socket }) => socket)).size).toBe(1);
});

it("by default shows every request to a user's own fetch", async () => {
  const venue = await gateway("bybit");
  const own = vi.fn(fetch);
  await (await venue.open({ fetch: own })).placeOrder(BID);
  expect(own).toHaveBeenCalledTimes(venue.requests.length);
});
