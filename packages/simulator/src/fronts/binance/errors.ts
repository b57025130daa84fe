import { ExchangeError } from "@perpkit/core";
import type { EngineRefusal } from "../../engine/refusal.js";
import { asWireError, type RefusalCodes, WireError } from "../../wire/front.js";
import type { ParamRules } from "../../wire/params.js";

const TEXTS: Readonly<Record<number, string>> = {
  [-1003]:
    "Too many requests; current limit is 2400 requests per minute. Please use the websocket for live updates to avoid polling the API.",
  [-1007]: "Timeout waiting for response from backend server. Send status unknown; execution status unknown.",
  [-1020]: "This operation is not supported.",
  [-1021]: "Timestamp for this request is outside of the recvWindow.",
  [-1022]: "Signature for this request is not valid.",
  [-1023]: "Start time is greater than end time.",
  [-1102]: "A mandatory parameter was not sent, was empty/null, or malformed.",
  [-1106]: "A parameter was sent when not required.",
  [-1111]: "Precision is over the maximum defined for this asset.",
  [-1115]: "Invalid timeInForce.",
  [-1116]: "Invalid orderType.",
  [-1117]: "Invalid side.",
  [-1120]: "Invalid interval.",
  [-1121]: "Invalid symbol.",
  [-1125]: "This listenKey does not exist.",
  [-1127]: "Lookup interval is too big.",
  [-1128]: "Combination of optional parameters invalid.",
  [-1130]: "Invalid data sent for a parameter.",
  [-1136]: "Invalid newOrderRespType.",
  [-2011]: "Unknown order sent.",
  [-2013]: "Order does not exist.",
  [-2014]: "API-key format invalid.",
  [-2015]: "Invalid API-key, IP, or permissions for action.",
  [-2019]: "Margin is insufficient.",
  [-2021]: "Order would immediately trigger.",
  [-2022]: "ReduceOnly Order is rejected.",
  [-2025]: "Reach max open order limit.",
  [-2028]: "Leverage is smaller than permitted: insufficient margin balance.",
  [-4001]: "Price less than 0.",
  [-4002]: "Price greater than max price.",
  [-4003]: "Quantity less than zero.",
  [-4004]: "Quantity less than min quantity.",
  [-4005]: "Quantity greater than max quantity.",
  [-4014]: "Price not increased by tick size.",
  [-4015]: "Client order id is not valid.",
  [-4016]: "Price is higher than mark price multiplier cap.",
  [-4021]: "Invalid depth limit.",
  [-4023]: "Qty not increased by step size.",
  [-4024]: "Price is lower than mark price multiplier floor.",
  [-4028]: "Invalid leverage",
  [-4031]: "Invalid parameter working type",
  [-4032]: "Exceed maximum cancel order size.",
  [-4045]: "Reach max stop order limit.",
  [-4046]: "No need to change margin type.",
  [-4047]: "Margin type cannot be changed if there exists open orders.",
  [-4048]: "Margin type cannot be changed if there exists position.",
  [-4049]: "Add margin only support for isolated position.",
  [-4050]: "Cross balance insufficient.",
  [-4051]: "Isolated balance insufficient.",
  [-4054]: "Cannot add position margin: position is 0.",
  [-4055]: "Amount must be positive.",
  [-4056]: "Invalid api key type.",
  [-4059]: "No need to change position side.",
  [-4060]: "Invalid position side.",
  [-4061]: "Order's position side does not match user's setting.",
  [-4067]: "Position side cannot be changed if there exists open orders.",
  [-4068]: "Position side cannot be changed if there exists position.",
  [-4082]: "Invalid number of batch place orders.",
  [-4087]: "Invalid pair",
  [-4116]: "ClientOrderId is duplicated.",
  [-4120]: "Order type not supported for this endpoint. Please use the Algo Order API endpoints instead.",
  [-4130]: "An open stop or take profit order with GTE and closePosition in the direction is existing.",
  [-4137]: "Quantity must be zero with closePosition equals true",
  [-4140]: "Invalid symbol status for opening position",
  [-4141]: "Symbol is closed",
  [-4161]: "Leverage reduction is not supported in Isolated Margin Mode with open positions",
  [-4509]:
    "Time in Force (TIF) GTE can only be used with open positions. Please ensure that positions are available.",
  [-5021]: "Due to the order could not be filled immediately, the FOK order has been rejected.",
  [-5022]: "Due to the order could not be executed as maker, the Post Only order will be rejected.",
  [-5024]: "Symbol is not in trading status. Order amendment is not permitted.",
  [-5025]: "Only limit order is supported.",
  [-5027]: "No need to modify the order.",
};

const CODES: RefusalCodes = {
  unknown_symbol: -1121,
  inactive: -4140,
  price_step: -4014,
  quantity_step: -4023,
  too_small: -4004,
  too_large: -4005,
  nothing_to_reduce: -2022,
  funds: -2019,
  post_only: -5022,
  fok: -5021,
  already_above: -2021,
  already_below: -2021,
  stop_reached: -2021,
  unknown_order: -2011,
  finished: -2011,
  leverage: -4028,
  no_position: -4054,
  not_isolated: -4049,
  margin: -4051,
};

const PARAM_CODES: Readonly<Record<string, number>> = {
  timeInForce: -1115,
  type: -1116,
  side: -1117,
  interval: -1120,
  newOrderRespType: -1136,
  leverage: -4028,
  workingType: -4031,
  positionSide: -4060,
};

export const RULES: ParamRules = {
  codeFor: (name, isMissing) => (isMissing ? -1102 : (PARAM_CODES[name] ?? -1130)),
};

/** The code that COIN-M's own list has for the same refusal. */
const COIN_CODES: Readonly<Record<number, number>> = {
  [-4161]: -4150,
  [-4164]: -4178,
  [-5024]: -4199,
  [-5025]: -4196,
  [-5027]: -4197,
};

const STATUSES: Readonly<Record<number, number>> = {
  [-1003]: 429,
  [-1007]: 408,
  [-1015]: 429,
  [-2014]: 401,
  [-2015]: 401,
};

export interface Failure {
  readonly status: number;
  readonly body: { readonly code: number; readonly msg: string };
  readonly reason: string;
}

export function failureOf(error: unknown, isCoin = false): Failure {
  const { code, message, reason } = asWireError(error, CODES, -1130, TEXTS);
  const body = { code: (isCoin ? COIN_CODES[code] : undefined) ?? code, msg: message };
  return { status: STATUSES[code] ?? 400, body, reason };
}

/** The failure that a code stands for, in its usual words. */
export function usualFailure(code: number): Failure {
  return failureOf(new WireError(code, "", TEXTS[code]));
}

/** Runs a call in which one of the engine's refusals has a code of its own, and perhaps its own words. */
export function recoded<A>(refusal: EngineRefusal, code: number, call: () => A, message = ""): A {
  try {
    return call();
  } catch (error) {
    if (error instanceof ExchangeError && error.code === refusal)
      throw new WireError(code, message, error.message);
    throw error;
  }
}
