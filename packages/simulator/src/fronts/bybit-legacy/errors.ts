import { asWireError, type RefusalCodes, type WireError } from "../../wire/front.js";
import type { ParamRules } from "../../wire/params.js";

const MISSING: Readonly<Record<string, number>> = {
  side: 20003,
  symbol: 20005,
  order_type: 20007,
  qty: 20009,
  price: 20013,
  time_in_force: 20015,
  stop_px: 20019,
  base_price: 20020,
  leverage: 20022,
  margin: 20070,
};

export const RULES: ParamRules = {
  codeFor(name, isMissing) {
    if (!isMissing) return 10001;
    return name === "order_id" || name === "stop_order_id" ? 20084 : (MISSING[name] ?? 10001);
  },
};

const CODES: RefusalCodes = {
  too_small: 30003,
  too_large: 30004,
  duplicate: 30001,
  nothing_to_reduce: 30063,
  funds: 30031,
  leverage: 30052,
  no_position: 30009,
  not_isolated: 30054,
  margin: 30050,
};

/** The documented text of each code, up to where it would quote the request. */
const TEXTS: Readonly<Record<number, string>> = {
  ...Object.fromEntries(Object.entries(MISSING).map(([name, code]) => [code, `missing param: ${name}`])),
  10001: "error in params",
  10002: "invalid request, please check timestamp and recv_window",
  10005: "permission denied",
  20001: "order does not exist",
  20084: "order_id or order_link_id is required",
  30001: "invalid value for param: order_link_id",
  30003: "qty must be more than the minimum allowed",
  30004: "qty must be less than the maximum allowed",
  30005: "price exceeds maximum allowed",
  30007: "price exceeds minimum allowed",
  30009: "no position",
  30013: "position is in other status",
  30024: "cannot set for zero position",
  30027: "take profit price should be greater than last traded price",
  30028: "stop loss price should be between liquidation price and last traded price",
  30029: "stop loss price should be between last traded price and liquidation price",
  30030: "take profit price should be less than last traded price",
  30031: "insufficient available balance",
  30032: "order has been finished or canceled",
  30033: "the number of stop orders exceeds maximum limit allowed",
  30034: "no stop order",
  30050: "any adjustments made will trigger immediate liquidation",
  30052: "cannot set leverage",
  30054: "fixed_new_position_margin invalid",
  30063: "reduce-only rule not satisfied",
  34026: "the draftPzVo limit is same to the old limit",
};

export function legacyError(error: unknown): WireError {
  return asWireError(error, CODES, 10001, TEXTS);
}
