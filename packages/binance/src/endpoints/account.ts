import type { MarketKind } from "@perpkit/core";
import { type Amount, codec, type NoParams } from "@perpkit/core/adapter";
import {
  AccountRow,
  BracketRow,
  CommissionRow,
  IncomeRow,
  PositionRow,
  SymbolConfigRow,
} from "../rows/account.js";
import { type Leg, oneOrMany } from "../rows/words.js";
import {
  type AnyPair,
  type AnySymbol,
  bySymbol,
  definer,
  type OnSymbol,
  type Priced,
  type Timed,
} from "./define.js";

const { field, list, nothing } = codec;

export interface IncomeParams extends AnySymbol, Timed {
  readonly incomeType?: string | undefined;
}

export interface MarginParams extends OnSymbol {
  readonly amount: Amount;
  /** 1 adds, and 2 takes away. */
  readonly type: 1 | 2;
  readonly positionSide?: Leg | undefined;
}

export interface AccountEndpoints {
  /** The account's balances and margin, with a row for each asset. Calls `account`. */
  readonly getAccount: Priced<NoParams, AccountRow>;
  /**
   * Positions, with their mark and liquidation prices. USDⓈ-M takes a symbol, and COIN-M a pair. Calls
   * `positionRisk`.
   */
  readonly getPositions: Priced<AnyPair, PositionRow[]>;
  /** Changes to the balances: profit, fees, funding and transfers. Calls `income`. */
  readonly getIncome: Priced<IncomeParams, IncomeRow[]>;
  /** The account's maker and taker rates in a symbol, as fractions. Calls `commissionRate`. */
  readonly getCommissionRate: Priced<OnSymbol, CommissionRow>;
  /** The tiers of position size, each with its leverage and margin rate. Calls `leverageBracket`. */
  readonly getLeverageBrackets: Priced<AnySymbol, BracketRow[]>;
  /** Whether the account is in hedge mode. Calls `positionSide/dual`. */
  readonly getPositionMode: Priced<NoParams, boolean>;
  /**
   * Chooses hedge mode with `true`, and one-way mode with `false`, for USDⓈ-M and COIN-M together. Calls
   * `positionSide/dual`.
   */
  readonly setPositionMode: Priced<{ readonly dualSidePosition: boolean }, void>;
  /** Sets a symbol's leverage. Calls `leverage`. */
  readonly setLeverage: Priced<OnSymbol & { readonly leverage: Amount | number }, void>;
  /** Chooses isolated or cross margin for a symbol. Calls `marginType`. */
  readonly setMarginType: Priced<OnSymbol & { readonly marginType: "ISOLATED" | "CROSSED" }, void>;
  /** Adds margin to an isolated position, or takes it away. Calls `positionMargin`. */
  readonly changePositionMargin: Priced<MarginParams, void>;
}

export function accountEndpoints(kind: MarketKind): AccountEndpoints {
  const { privateRead, write } = definer(kind);
  const either = <A>(linear: A, inverse: A): A => (kind === "linear" ? linear : inverse);
  return {
    getAccount: privateRead(either("v3/account", "account"), 5, AccountRow),
    getPositions: privateRead(either("v3/positionRisk", "positionRisk"), either(5, 1), list(PositionRow)),
    getIncome: privateRead("income", either(30, 20), list(IncomeRow)),
    getCommissionRate: privateRead("commissionRate", 20, CommissionRow),
    getLeverageBrackets: privateRead(
      either("leverageBracket", "v2/leverageBracket"),
      bySymbol(1, either(1, 2)),
      oneOrMany(BracketRow),
    ),
    getPositionMode: privateRead("positionSide/dual", 30, field("dualSidePosition", codec.boolean)),
    setPositionMode: write("POST", "positionSide/dual", "idempotent", 1, nothing),
    setLeverage: write("POST", "leverage", "idempotent", 1, nothing),
    setMarginType: write("POST", "marginType", "idempotent", 1, nothing),
    changePositionMargin: write("POST", "positionMargin", "write", 1, nothing),
  };
}

export const getSymbolConfig: Priced<AnySymbol, SymbolConfigRow[]> = definer("linear").privateRead(
  "symbolConfig",
  5,
  oneOrMany(SymbolConfigRow),
);

/** Gives the account's one key, and renews it for an hour. That changes nothing that `risk.readOnly` guards. */
export function listenKeyEndpoint(kind: MarketKind): Priced<NoParams, string> {
  return definer(kind).write("POST", "listenKey", "read", 1, field("listenKey", codec.id));
}
