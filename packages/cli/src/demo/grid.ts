// A grid strategy: it buys a lot for each step that the price falls, and sells one for each step that it rises.

import { Decimal, type Exchange, ExchangeError, type LimitOrderRequest, type Order } from "@perpkit/connect";

export interface GridSettings {
  readonly symbol: string;
  /** The price at which the grid holds nothing. */
  readonly center: Decimal;
  /** The distance between rungs, in price. */
  readonly spacing: Decimal;
  /** What one rung trades, in the market's quantity unit. */
  readonly lot: Decimal;
  /** The inventory limit: the most lots ever held, long or short. */
  readonly maxLots: number;
  /** How many orders rest on each side. */
  readonly ordersPerSide: number;
}

interface Quote extends LimitOrderRequest {
  readonly price: Decimal;
  readonly quantity: Decimal;
}

/**
 * Brings the open orders in line with the position, and returns those that it placed. Call it whenever the
 * market may have moved. It keeps no state, and takes every order on the symbol to be its own.
 */
export async function rebalance(exchange: Exchange, grid: GridSettings): Promise<Order[]> {
  const { symbol } = grid;
  // Orders first: one that fills between the two reads is then counted twice, rather than not at all.
  const open = await exchange.getOpenOrders({ symbol });
  const wanted = quotesFor(exchange, grid, await exchange.getNetPosition(symbol));

  for (const order of open.filter((each) => !wanted.some((quote) => matches(each, quote)))) {
    const final = await cancel(exchange, order);
    // A fill came first, so the position that the quotes were sized on is out of date.
    if (final.filled.gt(order.filled)) return [];
  }
  const placed: Order[] = [];
  for (const quote of wanted.filter((each) => !open.some((order) => matches(order, each)))) {
    placed.push(await exchange.placeOrder(quote));
  }
  return placed;
}

/** Rung `n` lies `n` steps below the center and takes the position to `n` lots. None lies past the limit. */
function quotesFor(exchange: Exchange, grid: GridSettings, position: Decimal): Quote[] {
  const { symbol, center, spacing, lot, maxLots, ordersPerSide } = grid;
  const market = exchange.market(symbol);
  const buys: Quote[] = [];
  const sells: Quote[] = [];
  for (let rung = -maxLots; rung <= maxLots; rung++) {
    const gap = lot.mul(rung).sub(position);
    const quantity = Decimal.min(gap.abs(), lot);
    if (quantity.lt(market.minQuantity)) continue;
    const side = gap.isPositive() ? "buy" : "sell";
    const price = market.roundPrice(center.sub(spacing.mul(rung)), "nearest");
    (side === "buy" ? buys : sells).push({ symbol, side, type: "limit", price, quantity });
  }
  return [...buys.slice(0, ordersPerSide), ...sells.reverse().slice(0, ordersPerSide)];
}

function matches(order: Order, { side, price, quantity }: Quote): boolean {
  return (
    order.side === side && order.price?.eq(price) === true && order.quantity.sub(order.filled).eq(quantity)
  );
}

async function cancel(exchange: Exchange, order: Order): Promise<Order> {
  try {
    await exchange.cancelOrder(order);
  } catch (error) {
    if (!(error instanceof ExchangeError && error.kind === "not_open")) throw error;
  }
  return exchange.waitForOrder(order);
}
