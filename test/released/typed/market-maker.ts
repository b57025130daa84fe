// An event-driven market maker. It keeps one bid and one ask around the middle of the book, and names no venue.

import {
  Decimal,
  type DecimalInput,
  type ErrorKind,
  type Exchange,
  ExchangeError,
  type Fill,
  isFinal,
  type Market,
  merge,
  type Order,
  type OrderBook,
  type Side,
} from "perpkit";

export interface MakerOptions {
  /** The maker takes this market over: it cancels every order in it, on starting and on stopping. */
  readonly symbol: string;
  /** The size of each quote, in the market's quantity unit. */
  readonly quantity: DecimalInput;
  /** The largest net position, long or short, in the same unit. */
  readonly maxInventory: DecimalInput;
  /** The distance of each quote from the middle of the book, as a fraction: 0.001 is 0.1%. */
  readonly spread: DecimalInput;
  /** Stops the maker. Its position is left open. */
  readonly signal: AbortSignal;
  readonly onFill?: (fill: Fill, inventory: Decimal) => void;
}

interface Quote {
  order: Order;
  /** The price last asked for, which the order stream confirms later. */
  price: Decimal;
  /** How much of it the fill stream has reported. */
  counted: Decimal;
  isCanceling: boolean;
}

/** A quote stays where it is until it is off by this share of the spread, which saves requests. */
const TOLERANCE = "0.25";

/** Quotes until the signal aborts or something fails, and cancels its quotes either way. */
export async function makeMarket(exchange: Exchange, options: MakerOptions): Promise<void> {
  const { symbol, signal } = options;
  await exchange.cancelAllOrders({ symbol });
  const maker = new Maker(exchange, options, await exchange.getNetPosition(symbol));
  const events = merge({
    book: exchange.watchOrderBook(symbol, { depth: 1, signal }),
    order: exchange.watchOrders({ symbol, signal }),
    fill: exchange.watchFills({ symbol, signal }),
  });
  try {
    for await (const event of events) {
      if (event.name === "book") maker.onBook(event.value);
      else if (event.name === "order") maker.onOrder(event.value);
      else maker.onFill(event.value);
      if (!signal.aborted) await maker.requote();
    }
  } finally {
    await exchange.cancelAllOrders({ symbol });
  }
}

class Maker {
  private readonly exchange: Exchange;
  private readonly options: MakerOptions;
  private readonly market: Market;
  private readonly quotes = new Map<Side, Quote>();
  private inventory: Decimal;
  private middle: Decimal | undefined;

  constructor(exchange: Exchange, options: MakerOptions, inventory: Decimal) {
    this.exchange = exchange;
    this.options = options;
    this.market = exchange.market(options.symbol);
    this.inventory = inventory;
  }

  onBook({ bids: [bid], asks: [ask] }: OrderBook): void {
    this.middle = bid && ask && bid.price.add(ask.price).div(2);
  }

  onOrder(order: Order): void {
    const quote = this.quotes.get(order.side);
    if (quote?.order.id === order.id) quote.order = order;
  }

  onFill(fill: Fill): void {
    const quote = this.quotes.get(fill.side);
    if (quote?.order.id !== fill.orderId) return;
    quote.counted = quote.counted.add(fill.quantity);
    this.inventory = this.inventory.add(fill.side === "buy" ? fill.quantity : fill.quantity.neg());
    this.options.onFill?.(fill, this.inventory);
  }

  async requote(): Promise<void> {
    for (const side of ["buy", "sell"] as const) {
      const quote = this.quotes.get(side);
      if (quote && !isSettled(quote)) await this.move(quote);
      else await this.place(side);
    }
  }

  private async place(side: Side): Promise<void> {
    const { symbol, quantity, maxInventory } = this.options;
    const price = this.priceFor(side);
    const exposure = (side === "buy" ? this.inventory : this.inventory.neg()).add(quantity);
    if (!price || exposure.gt(maxInventory)) return;
    const request = { symbol, side, type: "limit", quantity, price, timeInForce: "post_only" } as const;
    const order = await this.exchange.placeOrder(request);
    this.quotes.set(side, { order, price, counted: Decimal.ZERO, isCanceling: false });
  }

  /** Amends where the venue can. Elsewhere it cancels, and a new quote follows once this one has settled. */
  private async move(quote: Quote): Promise<void> {
    const { order } = quote;
    const price = this.priceFor(order.side);
    const isCloseEnough = price?.sub(quote.price).abs().lte(price.mul(this.options.spread).mul(TOLERANCE));
    if (isCloseEnough || quote.isCanceling || isFinal(order)) return;
    if (price && this.exchange.capabilities.amend) {
      quote.price = price;
      await this.exchange.amendOrder(order, { price }).catch(ignoreIfFinished);
    } else {
      quote.isCanceling = true;
      await this.exchange.cancelOrder(order).catch(ignoreIfFinished);
    }
  }

  /** Gives `undefined` while a side of the book is empty. */
  private priceFor(side: Side): Decimal | undefined {
    if (!this.middle) return undefined;
    const offset = this.middle.mul(this.options.spread);
    return side === "buy"
      ? this.market.roundPrice(this.middle.sub(offset), "down")
      : this.market.roundPrice(this.middle.add(offset), "up");
  }
}

/**
 * Orders and fills arrive in no fixed order. A side is quoted anew only when its last quote has ended and every
 * fill of it is in the inventory, so the limit holds however late a stream is.
 */
function isSettled({ order, counted }: Quote): boolean {
  return isFinal(order) && counted.gte(order.filled);
}

const FINISHED: readonly ErrorKind[] = ["not_open", "not_found"];

/** A quote can fill while a change to it is on its way. The streams will say so. */
function ignoreIfFinished(error: unknown): void {
  if (!(error instanceof ExchangeError && FINISHED.includes(error.kind))) throw error;
}
