import type { Decimal } from "../decimal.js";

/** What the account pays to trade, as fractions of a fill's value: 0.00055 is 0.055%. A rebate is negative. */
export interface FeeRates {
  /** The fraction paid by an order that rested in the book. Negative for a rebate. */
  readonly maker: Decimal;
  /** The fraction paid by an order that traded on arrival, as a market order does. */
  readonly taker: Decimal;
}

/** The margin rules for positions within a range of value. Values are in the market's quote currency. */
export interface LeverageTier {
  /** The tier begins above this value. */
  readonly minNotional: Decimal;
  /** The largest position in the tier. Absent on a last tier that has no bound. */
  readonly maxNotional: Decimal | undefined;
  /** The highest leverage that a position in this tier may have. */
  readonly maxLeverage: Decimal;
  /** The fraction of its value that a position must keep as margin. */
  readonly maintenanceMarginRate: Decimal;
  /** The venue's own row. */
  readonly raw: unknown;
}
