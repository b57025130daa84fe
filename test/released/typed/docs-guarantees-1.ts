import { setTimeout as sleep } from "node:timers/promises";
import { type Exchange, ExchangeError, type Order, type OrderRequest } from "perpkit";

declare const exchange: Exchange;

/** The order, or `undefined` if it was not placed. */
export async function place(request: OrderRequest): Promise<Order | undefined> {
  try {
    return await exchange.placeOrder(request);
  } catch (error) {
    if (!(error instanceof ExchangeError) || error.kind !== "outcome_unknown") throw error;
    const ref = { symbol: request.symbol, clientOrderId: String(error.clientOrderId) };
    for (;;) {
      await sleep(10_000);
      const found = await exchange.fp.getOrder(ref)();
      if (found._tag === "Right") return found.right;
      if (found.left.kind === "not_found") return undefined;
    }
  }
}
