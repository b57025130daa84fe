import { asWireError, type RefusalCodes, WireError } from "../../wire/front.js";
import type { ParamRules } from "../../wire/params.js";

export const RULES: ParamRules = { codeFor: (_name, isMissing) => (isMissing ? 50014 : 51000) };

const CODES: RefusalCodes = {
  bad_value: [51000, "Parameter px error"],
  price_step: [51000, "Parameter px error"],
  already_above: [51000, "Parameter newTriggerPx error"],
  inactive: 51022,
  quantity_step: 51121,
  too_small: 51020,
  notional: 51020,
  too_large: 51005,
  nothing_to_reduce: 51169,
  funds: 51008,
  leverage: 59102,
  busy: 59000,
  no_position: 51023,
  not_isolated: 59300,
  margin: 59301,
};

/** The documented text of each code. `{}` stands for the first word of the reason, which names what is at fault. */
const TEXTS: Readonly<Record<number, string>> = {
  50000: "Body for POST request cannot be empty.",
  50002: "JSON syntax error",
  50006: 'Invalid Content-Type. Please use "application/JSON".',
  50011: "Too Many Requests",
  50014: "Parameter {} can not be empty.",
  50015: "Either parameter {} is required",
  50036: "The expTime can't be earlier than the current system time.",
  50061: "You've reached the maximum order rate limit for this account.",
  50102: "Timestamp request expired.",
  50103: 'Request header "OK-ACCESS-KEY" cannot be empty.',
  50104: 'Request header "OK-ACCESS-PASSPHRASE" cannot be empty.',
  50105: 'Request header "OK-ACCESS-PASSPHRASE" incorrect.',
  50106: 'Request header "OK-ACCESS-SIGN" cannot be empty.',
  50107: 'Request header "OK-ACCESS-TIMESTAMP" cannot be empty.',
  50111: "Invalid OK-ACCESS-KEY.",
  50112: "Invalid OK-ACCESS-TIMESTAMP.",
  50113: "Invalid signature.",
  50115: "Invalid request method.",
  50120: "This API key doesn't have permission to use this function",
  51000: "Parameter {} error",
  51001: "Instrument ID, Instrument ID code or Spread ID doesn't exist.",
  51003: "Either client order ID or order ID is required.",
  51005: "Your order amount exceeds the max order amount.",
  51006: "Order price is not within the price limit",
  51008: "Order failed. Insufficient margin in account",
  51016: "Client order ID already exists.",
  51020: "Your order should meet or exceed the minimum order amount.",
  51021: "The pair or contract is not yet listed",
  51022: "Contract suspended.",
  51023: "Position doesn't exist.",
  51025: "Order count exceeds the limit.",
  51046: "The take profit trigger price must be higher than the order price",
  51047: "The stop loss trigger price must be lower than the order price",
  51048: "The take profit trigger price must be lower than the order price",
  51049: "The stop loss trigger price must be higher than the order price",
  51065: "algoClOrdId already exists.",
  51071: "You've reached the maximum limit for tag level cancel all after timers.",
  51088: "You can only place 1 TP/SL order to close an entire position",
  51121: "Order quantity must be a multiple of the lot size.",
  51169:
    "Order failed because you don't have any positions in this direction for this contract to reduce or close.",
  51170:
    "Failed to place order. A reduce-only order can’t be the same trading direction as your existing positions.",
  51174: "Order failed, number of pending orders for {} exceed the limit of 500.",
  51202: "Market order amount exceeds the maximum amount.",
  51205: "Reduce Only is not available.",
  51258:
    "Trailing stop order placement failed. The trigger price of a sell order must be higher than the last transaction price.",
  51259:
    "Trailing stop order placement failed. The trigger price of a buy order must be lower than the last transaction price.",
  51261: "Each user can hold up to {} pending stop orders at the same time.",
  51277: "TP trigger price cannot be higher than the last price.",
  51278: "SL trigger price cannot be lower than the last price.",
  51279: "TP trigger price cannot be lower than the last price.",
  51280: "SL trigger price cannot be higher than the last price.",
  51300: "TP trigger price cannot be higher than the mark price",
  51302: "SL trigger price cannot be lower than the mark price",
  51303: "TP trigger price cannot be lower than the mark price",
  51304: "SL trigger price cannot be higher than the mark price",
  51305: "TP trigger price cannot be higher than the index price",
  51306: "SL trigger price cannot be lower than the index price",
  51307: "TP trigger price cannot be lower than the index price",
  51308: "SL trigger price cannot be higher than the index price",
  51328: "closeFraction is only available for reduceOnly orders",
  51330: "closeFraction is only available for stop market orders",
  51333: "Close position order in hedge-mode or reduce-only order in one-way mode cannot attach TPSL",
  51400: "Order cancellation failed as the order has been filled, canceled or does not exist.",
  51416: "Order has been triggered and can't be canceled",
  51500: "You must enter a price, quantity, or TP/SL",
  51502: "Unable to edit order: insufficient balance or margin.",
  51503: "Your order has already been filled or canceled.",
  51506: "Order modification unavailable for the order type.",
  51511: "Modification failed as the order price did not meet the requirement for Post Only.",
  51523: "Unable to modify the order price of a stop order that closes an entire position.",
  51524: "Unable to modify the order quantity of a stop order that closes an entire position.",
  51526:
    "Order modification unsuccessful. Take profit/Stop loss conditions cannot be added to or removed from stop orders.",
  51527: "Order modification unsuccessful. The stop order does not exist.",
  51603: "Order does not exist.",
  59000: "Settings failed. Close any open positions or orders before modifying settings.",
  59101:
    "Leverage can't be modified. Please cancel all pending isolated margin orders before adjusting the leverage.",
  59102: "Leverage exceeds the maximum limit. Please lower the leverage.",
  59107:
    "Leverage can't be modified. Please cancel all pending cross-margin orders before adjusting the leverage.",
  59108: "Your account leverage is too low and has insufficient margins. Please increase the leverage.",
  59300: "Margin call failed. Position does not exist.",
  59301: "Margin adjustment failed for exceeding the max limit.",
  59303: "Insufficient available margin, add margin or reduce the borrowing amount",
  59668:
    "Cancel isolated margin TP/SL, trailing, trigger, and chase orders or stop bots before adjusting your leverage.",
  59669:
    "Cancel cross-margin TP/SL, trailing, trigger, and chase orders or stop bots before adjusting your leverage.",
  60004: "Invalid timestamp",
  60005: "Invalid apiKey",
  60006: "Timestamp request expired",
  60007: "Invalid sign",
  60008:
    "The current WebSocket endpoint does not support subscribing to {} channels. Please check the WebSocket URL",
  60009: "Login failed.",
  60011: "Please log in",
  60013: "Invalid args",
  60014: "Requests too frequent",
  60018:
    "Wrong URL or {} doesn't exist. Please use the correct URL, channel and parameters referring to API document.",
  60019: "Invalid op: {}",
  60024: "Wrong passphrase",
  60028:
    "The current operation is not supported by this URL. Please use the correct WebSocket URL for the operation.",
  60031: "The WebSocket endpoint does not allow multiple or repeated logins.",
  60033: "Parameter {} error.",
  64003: "Your trading fee tier doesn't meet the requirement to access this channel",
  64007: "Operation {} failed due to WebSocket internal error. Please try again later.",
  64008: "The connection will soon be closed for a service upgrade. Please reconnect.",
};

export function textOf(code: number, subject = ""): string {
  return (TEXTS[code] ?? "").replace("{}", () => subject);
}

/** `own` has the codes that one endpoint gives in place of the usual ones. */
export function okxError(error: unknown, own?: RefusalCodes): WireError {
  const { code, message, reason } = asWireError(error, { ...CODES, ...own }, 51000, {});
  return new WireError(code, message || textOf(code, reason.split(" ")[0]), reason);
}

/** The documented HTTP status of a code that stands for a whole request. */
export function statusOf(code: number): number {
  if (code === 50011) return 429;
  if (code === 50115) return 405;
  if (code >= 50101 && code <= 50114) return 401;
  return [50000, 50002, 50006, 50014, 50015, 51000].includes(code) ? 400 : 200;
}
