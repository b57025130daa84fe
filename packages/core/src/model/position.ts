import { Decimal, type DecimalInput } from "../decimal.js";

/** A long gains when the price rises, and a short when it falls. */
export type PositionSide = "long" | "short";

/** Under `cross` the whole balance backs a position. Under `isolated` only the margin set aside for it does. */
export type MarginMode = "cross" | "isolated";

/** A hedge account holds a long and a short at once; a one-way account nets them. */
export type PositionMode = "one_way" | "hedge";

/** One open leg. */
export interface Position {
  /** The market, as in `BTC/USDT:USDT`. */
  readonly symbol: string;
  /** Which way the leg points. A hedge account can hold one of each in a market. */
  readonly side: PositionSide;
  /** Always positive, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** The average price of the fills that opened it. */
  readonly entryPrice: Decimal;
  /** The price at which the venue values it. Absent where the venue does not say. */
  readonly markPrice: Decimal | undefined;
  /**
   * The mark price at which the venue would close it by force. Absent if there is none, or the venue does not
   * say.
   */
  readonly liquidationPrice: Decimal | undefined;
  /** From the entry price to the mark price, in the settle currency. */
  readonly unrealizedPnl: Decimal | undefined;
  /** The leverage that is set: 10 means margin of a tenth of the value. Absent where the venue does not say. */
  readonly leverage: Decimal | undefined;
  /** Cross or isolated. Absent where the venue does not say. */
  readonly marginMode: MarginMode | undefined;
  /** Margin held by the position, in the settle currency. */
  readonly margin: Decimal | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** Stops that close a whole position at market. `null` removes one, and one left out stays as it is. */
export interface Stops {
  /** The price at which to close with a gain: above the market for a long, and below it for a short. */
  readonly takeProfit?: DecimalInput | null | undefined;
  /** The price at which to cut a loss: below the market for a long, and above it for a short. */
  readonly stopLoss?: DecimalInput | null | undefined;
  /** How far, in price, the stop trails behind the best price since it was set. */
  readonly trailingDistance?: DecimalInput | null | undefined;
}

/** Longs minus shorts. */
export function netQuantity(positions: readonly Position[]): Decimal {
  return Decimal.sum(positions.map(({ side, quantity }) => (side === "long" ? quantity : quantity.neg())));
}
