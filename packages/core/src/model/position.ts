import { Decimal, type DecimalInput } from "../decimal.js";

export type PositionSide = "long" | "short";

export type MarginMode = "cross" | "isolated";

/** A hedge account holds a long and a short at once; a one-way account nets them. */
export type PositionMode = "one_way" | "hedge";

/** One open leg. */
export interface Position {
  readonly symbol: string;
  readonly side: PositionSide;
  /** Always positive, in the market's quantity unit. */
  readonly quantity: Decimal;
  readonly entryPrice: Decimal;
  readonly markPrice: Decimal | undefined;
  readonly liquidationPrice: Decimal | undefined;
  /** From the entry price to the mark price, in the settle currency. */
  readonly unrealizedPnl: Decimal | undefined;
  readonly leverage: Decimal | undefined;
  readonly marginMode: MarginMode | undefined;
  /** Margin held by the position, in the settle currency. */
  readonly margin: Decimal | undefined;
  /** The venue's own row. */
  readonly raw: unknown;
}

/** Stops that close a whole position at market. `null` removes one, and one left out stays as it is. */
export interface Stops {
  readonly takeProfit?: DecimalInput | null | undefined;
  readonly stopLoss?: DecimalInput | null | undefined;
  /** How far, in price, the stop trails behind the best price since it was set. */
  readonly trailingDistance?: DecimalInput | null | undefined;
}

/** Longs minus shorts. */
export function netQuantity(positions: readonly Position[]): Decimal {
  return Decimal.sum(positions.map(({ side, quantity }) => (side === "long" ? quantity : quantity.neg())));
}
