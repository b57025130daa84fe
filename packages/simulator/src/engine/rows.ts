// What the engine reports: core's model, with the further facts that a wire front needs.
// Money is in the settle currency, and times are epoch milliseconds.

import type {
  Balance,
  ClosedPnl,
  Decimal,
  Fill,
  FundingPayment,
  LedgerEntry,
  MarginMode,
  Order,
  Position,
  PositionMode,
  PositionSide,
  Ticker,
  TimeInForce,
  Trade,
  TriggerDirection,
  TriggerSource,
} from "@perpkit/core";

/** Why an order ended without filling in full. */
export type EndReason =
  | "user"
  | "post_only"
  | "ioc"
  | "fok"
  | "self_trade"
  | "position_closed"
  | "liquidation"
  | "refused"
  | "expired"
  | "delisted";

export interface EngineOrder extends Order {
  readonly timeInForce: TimeInForce;
  readonly reduceOnly: boolean;
  readonly trigger:
    | { readonly price: Decimal; readonly direction: TriggerDirection; readonly by: TriggerSource }
    | undefined;
  readonly updatedAt: number;
  /** The leg that the order works on in hedge mode. */
  readonly leg: PositionSide | undefined;
  /** What the filled part was worth. */
  readonly value: Decimal;
  readonly fee: Decimal;
  /** Set when a trigger fires. `id` is a second id, for venues that then issue one. */
  readonly fired: { readonly id: string; readonly time: number } | undefined;
  /** When a trigger that still waits is canceled. */
  readonly expiresAt: number | undefined;
  /** Set on a stop from `setStops`, whose quantity follows the position. */
  readonly wholePosition: boolean;
  /** These three are as the request gave them. */
  readonly outlivesPosition?: true | undefined;
  readonly cancelsMaker?: true | undefined;
  readonly trailingRate?: { readonly rate: Decimal; readonly activation: Decimal } | undefined;
  /** `activation` is the price that a trailing stop still waits for. */
  readonly trailing: { readonly distance: Decimal; readonly activation: Decimal | undefined } | undefined;
  /** The stops that the position gets when this order fills. */
  readonly takeProfit: Decimal | undefined;
  readonly stopLoss: Decimal | undefined;
  readonly liquidation: boolean;
  /** Set on the order that closes a position when its market is delisted. */
  readonly settlement: true | undefined;
  readonly endReason: EndReason | undefined;
}

export interface EngineFill extends Fill {
  /** The order just after this fill. */
  readonly order: EngineOrder;
  readonly value: Decimal;
  readonly feeRate: Decimal;
  /** How much of the fill closed a position, and the profit of that before fees. */
  readonly closed: Decimal;
  readonly pnl: Decimal;
  readonly markPrice: Decimal;
  /** Long minus short after this fill. */
  readonly netPosition: Decimal;
}

export interface EnginePosition extends Position {
  readonly id: string;
  readonly markPrice: Decimal;
  readonly unrealizedPnl: Decimal;
  readonly leverage: Decimal;
  readonly marginMode: MarginMode;
  readonly margin: Decimal;
  readonly maintenanceMargin: Decimal;
  /** What the position was worth at its entry price. */
  readonly entryValue: Decimal;
  /** Since the position opened, after fees and funding. */
  readonly realizedPnl: Decimal;
  readonly takeProfit: Decimal | undefined;
  readonly stopLoss: Decimal | undefined;
  readonly trailingDistance: Decimal | undefined;
  readonly createdAt: number;
  readonly updatedAt: number;
}

export interface EngineBalance extends Balance {
  readonly available: Decimal;
  readonly equity: Decimal;
  readonly unrealizedPnl: Decimal;
  readonly orderMargin: Decimal;
  readonly crossMargin: Decimal;
  readonly isolatedMargin: Decimal;
  readonly maintenanceMargin: Decimal;
  /** All trading results so far, after fees and funding. */
  readonly realizedPnl: Decimal;
}

export interface EngineFundingPayment extends FundingPayment {
  readonly rate: Decimal;
  readonly side: PositionSide;
  readonly quantity: Decimal;
  readonly markPrice: Decimal;
  readonly value: Decimal;
}

/** `pnl` is `grossPnl` minus both fees plus `funding`. */
export interface EngineClosedPnl extends ClosedPnl {
  readonly exitPrice: Decimal;
  /** The last order that closed a part. */
  readonly orderId: string;
  readonly entryValue: Decimal;
  readonly exitValue: Decimal;
  readonly grossPnl: Decimal;
  readonly openFee: Decimal;
  readonly closeFee: Decimal;
  readonly funding: Decimal;
  readonly leverage: Decimal;
  readonly marginMode: MarginMode;
  readonly openedAt: number;
}

export interface EngineLedgerEntry extends LedgerEntry {
  /** The wallet balance after this entry. */
  readonly balance: Decimal;
  readonly fill: EngineFill | undefined;
  readonly payment: EngineFundingPayment | undefined;
}

export interface EngineTrade extends Trade {
  readonly id: string;
}

export interface EngineTicker extends Ticker {
  readonly last: Decimal;
  readonly markPrice: Decimal;
  readonly indexPrice: Decimal;
  readonly high: Decimal;
  readonly low: Decimal;
  readonly volume: Decimal;
  readonly time: number;
  /** The price 24 hours ago, and the fraction by which `last` is above it. */
  readonly open: Decimal;
  readonly change: Decimal;
}

/** A funding rate that was applied. */
export interface FundingSettlement {
  readonly rate: Decimal;
  readonly time: number;
}

export interface EngineSettings {
  readonly leverage: Decimal;
  readonly marginMode: MarginMode;
  readonly positionMode: PositionMode;
}

/** How many orders rest in the book or are on their way to it, how many wait for a trigger, and how many legs are open. */
export interface EngineUsage {
  readonly resting: number;
  readonly waiting: number;
  readonly positions: number;
}

/** Sent once a call has finished. After `book` or `price`, read the new state from the engine. */
export type EngineEvent =
  | { readonly type: "order"; readonly order: EngineOrder }
  | { readonly type: "fill"; readonly fill: EngineFill }
  | { readonly type: "funding"; readonly payment: EngineFundingPayment }
  | {
      readonly type: "position";
      readonly symbol: string;
      readonly side: PositionSide;
      readonly position: EnginePosition | undefined;
    }
  | { readonly type: "balance"; readonly balance: EngineBalance }
  | { readonly type: "trade"; readonly trade: EngineTrade }
  | { readonly type: "book"; readonly symbol: string }
  | { readonly type: "price"; readonly symbol: string };
