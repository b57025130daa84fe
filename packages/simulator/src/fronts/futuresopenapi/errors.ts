import { asWireError, jsonReply, type RefusalCodes, reject, type WireReply } from "../../wire/front.js";
import { type ParamRules, toJson } from "../../wire/params.js";
import type { Brand } from "./brands.js";

/** A reply has the documented name of its code, and says nothing about the request. */
const NAMES: Readonly<Record<number, string>> = {
  [-1000]: "UNKNOWN",
  [-1002]: "UNAUTHORIZED",
  [-1003]: "TOO_MANY_REQUESTS",
  [-1015]: "TOO_MANY_ORDERS",
  [-1017]: "NO_CONTENT_TYPE",
  [-1021]: "INVALID_TIMESTAMP",
  [-1022]: "INVALID_SIGNATURE",
  [-1023]: "UNAUTHORIZED",
  [-1024]: "UNAUTHORIZED",
  [-1102]: "MANDATORY_PARAM_EMPTY_OR_MALFORMED",
  [-1111]: "BAD_PRECISION",
  [-1116]: "INVALID_ORDER_TYPE",
  [-1117]: "INVALID_SIDE",
  [-1121]: "BAD_SYMBOL",
  [-1136]: "ORDER_QUANTITY_TOO_SMALL",
  [-1137]: "ORDER_QUANTITY_TOO_BIG",
  [-1145]: "ORDER_NOT_SUPPORT_CANCELLATION",
  [-1146]: "ORDER_CONTRACT_NOT_OPEN",
  [-1150]: "THE_ORDER_AMOUNT_IS_LESS_THAN_THE_MINIMUM_LIMIT_AMOUNT",
  [-1152]: "THE_ORDER_AMOUNT_IS_GREATER_THAN_THE_MAXIMUM_LIMIT_AMOUNT",
  [-1156]: "LEVERAGE_EXCEEDS_THE_LIMIT",
  [-1158]: "CLOSING_POSITIONS_EXCEEDING_THE_TOTAL_POSITION_AMOUNT",
  [-1206]: "THIS_CONTRACT_CURRENTLY_HAS_AN_ORDER/POSITION, AND_THE_POSITION_TYPE_CANNOT_BE_ADJUSTED",
  [-2013]: "NO_SUCH_ORDER",
  [-2015]: "REJECTED_API_KEY",
  [-2017]: "BALANCE_NOT_ENOUGH",
  [-3007]: "USER_HAS_ORDERS, CANNOT_ADJUST_LEVERAGE",
  10010: "THE_PRICE_EXCEEDS_THE_SET_DEVIATION_RANGE",
  10015: "Exceeded the close available",
};

/** These come from the gateway, whose envelope has more fields than a handler's. */
const GATEWAY_CODES = new Set([-1002, -1003, -1017, -1021, -1022, -1023, -1024, -2015]);

const PARAM_CODES: Readonly<Record<string, number>> = {
  contractName: -1121,
  type: -1116,
  side: -1117,
  limit: -1000,
};

export const RULES: ParamRules = { codeFor: (name) => PARAM_CODES[name] ?? -1102 };

const SHARED: RefusalCodes = {
  inactive: -1146,
  price_step: -1111,
  quantity_step: -1111,
  too_small: -1136,
  too_large: -1137,
  notional: -1136,
  too_valuable: -1137,
  nothing_to_reduce: 10015,
  funds: -2017,
  already_above: 10010,
  already_below: 10010,
  stop_reached: 10010,
  finished: -1145,
  leverage: -1156,
  busy: -1206,
  not_isolated: -1206,
  margin: -2017,
};

const VENDOR: RefusalCodes = { ...SHARED, notional: -1150, too_valuable: -1152, nothing_to_reduce: -1158 };

export function fail(code: number): never {
  return reject(code, NAMES[code] ?? "");
}

export function errorReply(code: number, status = 200): WireReply {
  const gateway = GATEWAY_CODES.has(code) ? { msgData: null, succ: false } : {};
  return jsonReply(toJson({ code: String(code), msg: NAMES[code], data: null, ...gateway }), status);
}

export function refusalReply(error: unknown, brand: Brand): WireReply {
  const { code, reason } = asWireError(error, brand === "chainup" ? VENDOR : SHARED, -1102, NAMES);
  return { ...errorReply(code), reason };
}

/** Spring's own page for a path that has no handler. */
export function notFoundReply(path: string, timestamp: number): WireReply {
  return jsonReply(toJson({ timestamp, status: 404, error: "Not Found", message: "", path }), 404);
}
