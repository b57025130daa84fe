import { asWireError, type RefusalCodes, type WireError } from "../../wire/front.js";
import type { ParamRules } from "../../wire/params.js";

export const RULES: ParamRules = { codeFor: () => 10001, quotedDecimals: true };

export const TOO_MANY_VISITS = "Too many visits. Exceeded the API Rate Limit.";

export const NOTHING_TO_REDUCE: readonly [number, string] = [
  110017,
  "current position is zero, cannot fix reduce-only order qty",
];

const CODES: RefusalCodes = {
  inactive: 110074,
  too_small: [10001, "The number of contracts exceeds minimum limit allowed"],
  too_large: [10001, "The number of contracts exceeds maximum limit allowed"],
  notional: 110094,
  duplicate: 110072,
  nothing_to_reduce: NOTHING_TO_REDUCE,
  funds: 110007,
  already_above: 110092,
  already_below: 110093,
  unknown_order: [110001, "order not exists or too late to cancel"],
  finished: [110001, "order not exists or too late to cancel"],
  below_filled: 110064,
  leverage: 110013,
  busy: 110024,
  no_position: 110034,
  not_isolated: 110015,
  margin: 110011,
};

/** The documented text of a code, for a refusal whose own words no source shows. A long one is cut short. */
const TEXTS: Readonly<Record<number, string>> = {
  10001: "Request parameter error",
  110007: "Available balance is insufficient",
  110009: "The number of stop orders exceeds the maximum allowable limit",
  110011: "Liquidation will be triggered immediately by this adjustment",
  110013: "Cannot set leverage due to risk limit level.",
  110015: "The position is in cross margin mode.",
  110020: "Not allowed to have more than 500 active orders.",
  110024: "You have an existing position",
  110025: "Position mode has not been modified.",
  110028: "You have existing open orders",
  110029: "Hedge mode is not supported for this symbol.",
  110034: "There is no net position",
  110064: "The modified contract quantity cannot be less than or equal to the filled quantity.",
  110072: "OrderLinkedID is duplicate",
  110074: "This contract is not live",
  110092: "expect Rising",
  110093: "expect Falling",
  110094: "Order notional value below the lower limit",
  110095: "You cannot create, modify or cancel Pre-Market Perpetual orders",
  110098: "Only Good-Till-Canceled (GTC) orders are supported",
  110099: "You cannot create TP/SL orders during the Call Auction",
  110108: "Allowable range: 1 to 10000 tick size",
  110109: "Allowable range: 0.01% to 10%",
  110118: "low liquidity",
  181017: "OrderStatus must be final status",
  3400045: "Set margin mode failed",
};

export function v5Error(error: unknown): WireError {
  return asWireError(error, CODES, 10001, TEXTS);
}
