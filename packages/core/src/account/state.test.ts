import { expect, test } from "vitest";
import { Decimal } from "../decimal.js";
import { Market } from "../model/market.js";
import { ok } from "../result.js";
import { AccountState } from "./state.js";

const { ONE, ZERO } = Decimal;
const market = new Market({
  id: "X",
  base: "X",
  quote: "USD",
  settle: "X",
  kind: "inverse",
  active: true,
  tickSize: ONE,
  quantityStep: ONE,
});

function accountOn(now: () => number): AccountState {
  return new AccountState({
    adapter: { traits: { timeResolutionMs: 1, reportsWholeOrders: true } },
    markets: { find: () => ok(market) },
    lifetime: { clock: { monotonic: now } },
    venueClock: { onWake() {}, notice() {} },
    now,
  } as any);
}

/** Places 30,000 orders, ten a second, and gives what the state then holds. */
function heldAfter(afterAck: (account: AccountState, order: any) => void) {
  let now = 0;
  const account = accountOn(() => now);
  const state = account.in(market);
  for (let count = 0; count < 30_000; count++, now += 100) {
    const request: any = {
      market,
      side: "buy",
      type: "limit",
      quantity: ONE,
      price: ONE,
      clientOrderId: `c${count}`,
    };
    const record = state.begin(request);
    record.admittedAt = account.timeline.now();
    account.acknowledge(record, `${count}`);
    record.isHeld = false;
    afterAck(account, { ...request, symbol: market.symbol, id: `${count}`, status: "open", filled: ZERO });
  }
  return { records: state.records.size, trades: state.position.trades.recent.length };
}

const lookUp = (account: AccountState, order: any) =>
  account.observeOrders([order], { at: account.timeline.now(), by: "lookup" });

test("orders that are never read, or read only while open, are not kept for good", () => {
  expect(heldAfter(() => {}).records).toBeLessThanOrEqual(10_000);
  expect(heldAfter(lookUp).records).toBeLessThanOrEqual(10_000);
});

test("orders that leave the list are dropped within a minute, though no position is read", () => {
  const list = (account: AccountState, order: any) =>
    order.id.endsWith("0") && account.observeOpenOrders(market, [order], account.timeline.now());
  expect(heldAfter(list).records).toBeLessThan(700);
});

test("trades are not kept for good, though no position is read", () => {
  const held = heldAfter((account, order) => lookUp(account, { ...order, status: "filled", filled: ONE }));
  expect(held.records).toBe(0);
  expect(held.trades).toBeLessThanOrEqual(2001);
});

test("an order that was read before it was known to be ours gets its client id", () => {
  const account = accountOn(() => 0);
  const terms = { side: "buy", type: "limit", quantity: ONE, price: ONE };
  const record = account.in(market).begin({ ...terms, market, clientOrderId: "mine" } as any);
  lookUp(account, { ...terms, symbol: market.symbol, id: "1", status: "open", filled: ZERO });
  account.acknowledge(record, "1");
  expect(record.order).toMatchObject({ id: "1", clientOrderId: "mine" });
});
