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

/** An order as the engine knows it, with the facts that venues' replies may leave out. */
export interface EngineOrder extends Order {
  /** How long it lives. */
  readonly timeInForce: TimeInForce;
  /** Whether it can only close. */
  readonly reduceOnly: boolean;
  /** What it waits or waited for. Absent on an ordinary order. */
  readonly trigger:
    | {
        /** The price that sets it off. */
        readonly price: Decimal;
        /** Whether it waits for a rise or a fall. */
        readonly direction: TriggerDirection;
        /** The price that it watches. */
        readonly by: TriggerSource;
      }
    | undefined;
  /** When it last changed, in epoch milliseconds. */
  readonly updatedAt: number;
  /** The leg that the order works on in hedge mode. */
  readonly leg: PositionSide | undefined;
  /** What the filled part was worth. */
  readonly value: Decimal;
  /** What its fills have paid, in the settle currency. Negative for a rebate. */
  readonly fee: Decimal;
  /** Set when a trigger fires. `id` is a second id, for venues that then issue one. */
  readonly fired:
    | {
        /** A second id, for the venues that issue one when a trigger fires. */
        readonly id: string;
        /** When it fired, in epoch milliseconds. */
        readonly time: number;
      }
    | undefined;
  /** When a trigger that still waits is canceled. */
  readonly expiresAt?: number | undefined;
  /** Set on a stop from `setStops`, whose quantity follows the position. */
  readonly wholePosition: boolean;
  /** Set on a stop that keeps waiting after its position has closed. */
  readonly outlivesPosition?: true | undefined;
  /** Set if it cancels the account's resting orders that it meets. */
  readonly cancelsMaker?: true | undefined;
  /** Set on a trigger that follows the best price at a fraction of it. */
  readonly trailingRate?:
    | {
        /** The distance as a fraction of the best price. */
        readonly rate: Decimal;
        /** The price at which it starts to trail. */
        readonly activation: Decimal;
      }
    | undefined;
  /** Set on a stop that follows the best price at a fixed distance. */
  readonly trailing:
    | {
        /** How far, in price, it stays behind. */
        readonly distance: Decimal;
        /** The price that it still waits for before it trails. */
        readonly activation: Decimal | undefined;
      }
    | undefined;
  /** The take-profit that the position gets when this order fills. */
  readonly takeProfit: Decimal | undefined;
  /** The stop-loss that the position gets when this order fills. */
  readonly stopLoss: Decimal | undefined;
  /** Whether the engine placed it to liquidate a position. */
  readonly liquidation: boolean;
  /** Set on the order that closes a position when its market is delisted. */
  readonly settlement?: true | undefined;
  /** Why it ended without filling in full, if it did. */
  readonly endReason: EndReason | undefined;
}

/** A fill, with its order and what it did to the position. */
export interface EngineFill extends Fill {
  /** The order just after this fill. */
  readonly order: EngineOrder;
  /** What traded, valued in the settle currency. */
  readonly value: Decimal;
  /** The fee as a fraction of `value`. */
  readonly feeRate: Decimal;
  /** How much of the fill closed a position. */
  readonly closed: Decimal;
  /** The profit of the part that closed, before fees, in the settle currency. */
  readonly pnl: Decimal;
  /** The mark price at that moment. */
  readonly markPrice: Decimal;
  /** Long minus short after this fill. */
  readonly netPosition: Decimal;
}

/** An open leg as the engine knows it. Money is in the settle currency. */
export interface EnginePosition extends Position {
  /** The engine's id for the position. */
  readonly id: string;
  /** The price at which it is valued. */
  readonly markPrice: Decimal;
  readonly unrealizedPnl: Decimal;
  /** The leverage that is set for its market. */
  readonly leverage: Decimal;
  /** Cross or isolated. */
  readonly marginMode: MarginMode;
  readonly margin: Decimal;
  /** The margin below which it is liquidated. */
  readonly maintenanceMargin: Decimal;
  /** What the position was worth at its entry price. */
  readonly entryValue: Decimal;
  /** Since the position opened, after fees and funding. */
  readonly realizedPnl: Decimal;
  /** The price of its take-profit, if it has one. */
  readonly takeProfit: Decimal | undefined;
  /** The price of its stop-loss, if it has one. */
  readonly stopLoss: Decimal | undefined;
  /** The distance, in price, of its trailing stop, if it has one. */
  readonly trailingDistance: Decimal | undefined;
  /** When it opened, in epoch milliseconds. */
  readonly createdAt: number;
  /** When it last changed, in epoch milliseconds. */
  readonly updatedAt: number;
}

/** A balance, with what its margin is used for. */
export interface EngineBalance extends Balance {
  readonly available: Decimal;
  readonly equity: Decimal;
  /** The open positions' profit at the mark price, negative for a loss. */
  readonly unrealizedPnl: Decimal;
  /** What open orders hold back. */
  readonly orderMargin: Decimal;
  /** The margin of positions under cross margin. */
  readonly crossMargin: Decimal;
  /** The margin set aside for isolated positions. */
  readonly isolatedMargin: Decimal;
  /** The total that all positions must keep to escape liquidation. */
  readonly maintenanceMargin: Decimal;
  /** All trading results so far, after fees and funding. */
  readonly realizedPnl: Decimal;
}

/** A funding payment, with the position that it was worked out from. */
export interface EngineFundingPayment extends FundingPayment {
  readonly rate: Decimal;
  /** The leg that paid or received it. */
  readonly side: PositionSide;
  /** That leg's size, in the market's quantity unit. */
  readonly quantity: Decimal;
  /** The mark price at the settlement. */
  readonly markPrice: Decimal;
  /** The leg's worth at that price, in the settle currency. */
  readonly value: Decimal;
}

/** What a close realized, in its parts. `pnl` is `grossPnl` minus both fees plus `funding`. */
export interface EngineClosedPnl extends ClosedPnl {
  /** The average price at which it was closed. */
  readonly exitPrice: Decimal;
  /** The last order that closed a part. */
  readonly orderId: string;
  /** What the closed part was worth when it was opened, in the settle currency. */
  readonly entryValue: Decimal;
  /** What it was worth when it was closed. */
  readonly exitValue: Decimal;
  /** The profit from the price alone, before fees and funding. */
  readonly grossPnl: Decimal;
  /** The closed part's share of the fees paid to open. */
  readonly openFee: Decimal;
  /** The fees paid to close. */
  readonly closeFee: Decimal;
  /** The closed part's share of the funding, positive when received. */
  readonly funding: Decimal;
  /** The position's leverage. */
  readonly leverage: Decimal;
  /** The position's margin mode. */
  readonly marginMode: MarginMode;
  /** When the position opened, in epoch milliseconds. */
  readonly openedAt: number;
}

/** A change to a balance, with what caused it. */
export interface EngineLedgerEntry extends LedgerEntry {
  /** The wallet balance after this entry. */
  readonly balance: Decimal;
  /** The fill behind a `trade` entry. */
  readonly fill: EngineFill | undefined;
  /** The payment behind a `funding` entry. */
  readonly payment: EngineFundingPayment | undefined;
}

/** A public trade, which in the engine always has an id. */
export interface EngineTrade extends Trade {
  /** The engine's id for the trade. */
  readonly id: string;
}

/** A ticker in which only the bid and the ask can be absent. */
export interface EngineTicker extends Ticker {
  /** The latest price. */
  readonly last: Decimal;
  /** The price at which positions are valued and liquidated. */
  readonly markPrice: Decimal;
  /** The spot price that the contract tracks. */
  readonly indexPrice: Decimal;
  /** The highest price of the last 24 hours. */
  readonly high: Decimal;
  /** The lowest price of the last 24 hours. */
  readonly low: Decimal;
  readonly volume: Decimal;
  readonly time: number;
  /** The price 24 hours ago. */
  readonly open: Decimal;
  /** The fraction by which `last` is above `open`. */
  readonly change: Decimal;
}

/** A funding rate that was applied. */
export interface FundingSettlement {
  /** The fraction of position value that longs paid shorts. */
  readonly rate: Decimal;
  /** When it was applied, in epoch milliseconds. */
  readonly time: number;
}

/** How a market, or the whole account, is set up for trading. */
export interface EngineSettings {
  /** 10 means margin of a tenth of a position's value. */
  readonly leverage: Decimal;
  /** Cross or isolated. */
  readonly marginMode: MarginMode;
  /** One-way or hedge. */
  readonly positionMode: PositionMode;
}

/** Counts of what is open, in one market or in all. */
export interface EngineUsage {
  /** Orders that rest in the book, or are on their way to it. */
  readonly resting: number;
  /** Orders that wait for a trigger. */
  readonly waiting: number;
  /** Legs that are open. */
  readonly positions: number;
}

/** Sent once a call has finished. After `book` or `price`, read the new state from the engine. */
export type EngineEvent =
  | {
      /** An order has been placed or has changed. */
      readonly type: "order";
      /** The order as it is now. */
      readonly order: EngineOrder;
    }
  | {
      /** One of the account's orders has traded. */
      readonly type: "fill";
      /** The execution. */
      readonly fill: EngineFill;
    }
  | {
      /** A position has paid or received funding. */
      readonly type: "funding";
      /** The payment, positive when received. */
      readonly payment: EngineFundingPayment;
    }
  | {
      /** A leg has opened, changed or closed. */
      readonly type: "position";
      /** The market concerned. */
      readonly symbol: string;
      /** Which leg it is. */
      readonly side: PositionSide;
      /** The leg as it is now. Absent once it has closed. */
      readonly position: EnginePosition | undefined;
    }
  | {
      /** A balance has changed. */
      readonly type: "balance";
      /** The balance as it is now. */
      readonly balance: EngineBalance;
    }
  | {
      /** There has been a public trade. */
      readonly type: "trade";
      /** The trade, with the taker's side. */
      readonly trade: EngineTrade;
    }
  | {
      /** A book has changed. Read it with `orderBook`. */
      readonly type: "book";
      /** The market concerned. */
      readonly symbol: string;
    }
  | {
      /** A market's prices have changed. Read them with `ticker`. */
      readonly type: "price";
      /** The market concerned. */
      readonly symbol: string;
    };
