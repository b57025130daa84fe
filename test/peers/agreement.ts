import { type Config, connect } from "perpkit";
import { expect, onTestFinished } from "vitest";

/** Has ccxt and perpkit each trade in a market, and holds their readings of the account against each other. */
export async function expectSameAccount(peer: any, config: Config, symbol: string) {
  const exchange = await connect(config);
  onTestFinished(() => exchange.close());
  const { contractSize, settle, linear } = peer.market(symbol);
  // ccxt's amounts are contracts.
  const inOurUnit = (amount: number) => expect.closeTo(amount * contractSize, 10);
  const float = (value: unknown) => Number(String(value));
  const quantity = linear ? "0.03" : "300";

  await exchange.waitForOrder(await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity }));
  await exchange.placeOrder({ symbol, side: "sell", type: "limit", price: 61_000, quantity });
  await peer.createOrder(symbol, "market", "buy", 2);
  await peer.createOrder(symbol, "limit", "buy", 1, 59_000);

  const byId = (rows: any[]) => rows.sort((a, b) => a.id.localeCompare(b.id));
  const orders = byId(await exchange.getOpenOrders({ symbol }));
  expect(orders.map(({ id, side, price, quantity }) => [id, side, float(price), float(quantity)])).toEqual(
    byId(await peer.fetchOpenOrders(symbol)).map(({ id, side, price, amount }) => [
      id,
      side,
      price,
      inOurUnit(amount),
    ]),
  );
  const fills = byId(await exchange.getFills({ symbol }));
  expect(fills.map((fill) => [fill.id, fill.orderId, float(fill.quantity), float(fill.fee)])).toEqual(
    byId(await peer.fetchMyTrades(symbol)).map(({ id, order, amount, fee }) => [
      id,
      order,
      inOurUnit(amount),
      fee.cost,
    ]),
  );
  expect([orders.length, new Set(fills.map(({ orderId }) => orderId)).size]).toEqual([2, 2]);

  const [[ours], [theirs]] = [await exchange.getPositions({ symbol }), await peer.fetchPositions([symbol])];
  expect([ours!.side, float(ours!.quantity), float(ours!.entryPrice)]).toEqual([
    theirs.side,
    inOurUnit(theirs.contracts),
    theirs.entryPrice,
  ]);
  const { balances } = await exchange.getAccount();
  const { available } = balances.find(({ currency }) => currency === settle)!;
  expect(float(available)).toBe((await peer.fetchBalance())[settle].free);
}
