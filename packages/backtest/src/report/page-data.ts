// What the page hands to its script. Amounts that are drawn are floats, and those that are read are text.

export type Line = [times: number[], values: number[]];

export type PageFill = readonly [
  time: number,
  price: number,
  kind: "buy" | "sell" | "liquidation",
  quantity: string,
];

/** `result` is in the report's currency, for sorting. `opened` and `cells` are the row of the table. */
export type PageTrip = readonly [
  openedAt: number,
  closedAt: number,
  result: number,
  opened: string,
  ...cells: string[],
];

export interface PageMarket {
  readonly prices: Line;
  readonly fills: readonly PageFill[];
}

export interface PageData {
  readonly since: number;
  readonly until: number;
  readonly currency: string;
  /** How many decimal places an amount is shown with. */
  readonly places: number;
  readonly equity: Line;
  /** The equity of buy-and-hold. */
  readonly held: Line;
  readonly markets: readonly PageMarket[];
  readonly trips: readonly PageTrip[];
}
