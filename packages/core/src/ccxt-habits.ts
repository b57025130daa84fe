// What someone who knows ccxt is likely to write, and what to write here. It is read only once a call has failed.
// Every piece of advice is fixed text, so none can repeat a secret.

import { Decimal } from "./decimal.js";
import { isRecord } from "./util/describe.js";

const TRIGGER = 'trigger: { price, direction: "rising" or "falling" }';
const PARAMS =
  "There is no params object. Write its fields, such as reduceOnly or clientOrderId, in the order.";

/** Their names, with spaces between; a field of ours that shows where the advice fits; and the advice. */
const FIELDS: readonly (readonly [theirs: string, beside: string, advice: string])[] = [
  [
    "amount qty size contracts",
    "quantity",
    "Use quantity, in base currency (quote if inverse), never in contracts.",
  ],
  ["cost quoteOrderQty", "quantity", "Use quantity: market.quantityFor(cost, price)."],
  ["postOnly post_only", "timeInForce", 'Use timeInForce: "post_only".'],
  ["stopPrice triggerPrice triggerDirection", "trigger", `Use ${TRIGGER}.`],
  ["stopPrice", "triggerPrice", "Use triggerPrice."],
  ["triggerPrice stopPrice", "direction", "Use price."],
  ["triggerBy workingType triggerPriceType", "trigger", 'Use trigger.by: "last", "mark" or "index".'],
  ["stopLossPrice", "trigger", `For an order that only stops a loss, use reduceOnly and ${TRIGGER}.`],
  ["takeProfitPrice", "trigger", `For an order that only takes a profit, use reduceOnly and ${TRIGGER}.`],
  ["stopLossPrice", "stopLoss", "Use stopLoss."],
  ["takeProfitPrice", "takeProfit", "Use takeProfit."],
  [
    "trailingAmount trailingPercent",
    "stopLoss",
    "Use setStops(symbol, { trailingDistance }), a distance in price.",
  ],
  ["orderLinkId newClientOrderId clOrdId clientOid", "clientOrderId", "Use clientOrderId."],
  [
    "hedged positionSide positionIdx posSide",
    "reduceOnly",
    "Leave it out: side and reduceOnly choose the leg. An order that closes one needs reduceOnly: true, or it opens the other.",
  ],
  [
    "closePosition",
    "reduceOnly",
    "For a stop on the whole position, use setStops. To close it now, use moveToPosition(symbol, 0).",
  ],
  ["leverage", "reduceOnly", "Call setLeverage(symbol, leverage) first."],
  ["marginMode tdMode", "reduceOnly", "Call setMarginMode first."],
  ["params", "reduceOnly", PARAMS],

  ["timeframe", "interval", "Use interval."],
  ["limit", "depth", "Use depth."],
  ["startTime", "since", "Use since, in epoch milliseconds."],
  ["endTime till", "until", "Use until, in epoch milliseconds."],
  ["paginate", "until", "Leave it out: every page is read."],
  ["symbols", "symbol", "Use symbol for one market, or leave it out for all."],
  [
    "stop trigger",
    "signal",
    "A trigger order is found and canceled with no flag, so cancelAllOrders cancels ordinary orders too. To place one, put trigger in the order.",
  ],
  ["postOnly", "signal", 'Put timeInForce: "post_only" in the order.'],
  ["stopPrice triggerPrice", "signal", `Put ${TRIGGER} in the order.`],
  [
    "clientOrderId reduceOnly timeInForce stopLoss takeProfit",
    "signal",
    "It goes in the order, not in the options.",
  ],
  ["params", "signal", "There is no params object. For the venue's own parameters, use exchange.native."],

  ["secret", "apiSecret", 'Did you mean "apiSecret"?'],
  ["privateKey", "apiSecret", "Use apiSecret, which may be a private key in PEM form."],
  ["password", "passphrase", "Use passphrase."],
  ["password uid", "apiKey", "Leave it out: this venue does not ask for one."],
  ["testnet sandbox sandboxMode test", "environment", 'Use environment: "testnet", "demo" or "live".'],
  ["demo demoTrading enableDemoTrading", "environment", 'Use environment: "demo".'],
  ["enableRateLimit", "rateLimit", "Rate limiting is on unless you set rateLimit: false."],
  ["timeout", "recvWindowMs", "Use timeoutMs."],
  ["recvWindow", "recvWindowMs", "Use recvWindowMs."],
  ["adjustForTimeDifference", "recvWindowMs", "Leave it out: the venue's clock is always followed."],
  [
    "defaultType defaultSubType defaultSettle",
    "environment",
    "Leave it out: a symbol such as BTC/USDT:USDT chooses the market.",
  ],
  [
    "options",
    "environment",
    "There is no options object. Its recvWindow is recvWindowMs, and the symbol stands for defaultType.",
  ],
  ["urls hostname", "baseUrl", "Use baseUrl and streamUrl."],
  ["httpProxy httpsProxy wsProxy wssProxy", "proxy", "Use proxy, for requests and sockets alike."],
  ["verbose", "onEvent", "Use onEvent: console.log, in code."],
];

/** A field of ours, a value that ccxt takes for it, and the advice. */
const VALUES: readonly (readonly [field: RegExp, theirs: RegExp, advice: string])[] = [
  [/^type$/, /^trailing/i, "For a trailing stop, use setStops(symbol, { trailingDistance })."],
  [/^type$/, /^(stop|take_?profit|trigger)/i, `For a stop order, add ${TRIGGER}.`],
  [/^type$/, /^(post_?only|limit_maker)$/i, 'Use "limit" with timeInForce: "post_only".'],
  [/^timeInForce$/, /^(po|gtx|postonly)$/i, 'Use "post_only".'],
  [/^trigger\.direction$/, /^(ascending|above|up)$/i, 'Use "rising".'],
  [/^trigger\.direction$/, /^(descending|below|down)$/i, 'Use "falling".'],
];

const REF = "The Order itself will do too, as will { symbol, clientOrderId }";

/** Calls in which ccxt has a plain value where we take an object: the place of that argument, and our form. */
const CALLS: Readonly<Record<string, readonly [at: number, form: string, note?: string]>> = {
  placeOrder: [0, "{ symbol, type, side, quantity, price }"],
  amendOrder: [0, "{ symbol, id }, { price, quantity }", REF],
  cancelOrder: [0, "{ symbol, id }", REF],
  getOrder: [0, "{ symbol, id }", REF],
  waitForOrder: [0, "{ symbol, id }", REF],
  cancelAllOrders: [0, "{ symbol }"],
  getOpenOrders: [0, "{ symbol }"],
  getPositions: [0, "{ symbol }"],
  getOrderHistory: [0, "{ symbol, since, limit }"],
  getFills: [0, "{ symbol, since, limit }"],
  getFundingPayments: [0, "{ symbol, since, limit }"],
  getLedger: [0, "{ since, limit }"],
  getTickers: [0, "", "It gives every active market"],
  getFundingRates: [0, "", "It gives every active perpetual"],
  getOrderBook: [1, "symbol, { depth }"],
  getTrades: [1, "symbol, { limit }"],
  getCandles: [1, "symbol, { interval, since, limit }"],
  getFundingHistory: [1, "symbol, { since, limit }"],
  setMarginMode: [1, "mode, { symbol }"],
  setPositionMode: [1, '"one_way" or "hedge", { symbol }'],
  watchOrderBook: [1, "symbol, { depth }"],
  watchTrades: [1, "symbol"],
  watchCandles: [1, "symbol, { interval }"],
  watchOrders: [0, "{ symbol }"],
  watchFills: [0, "{ symbol, since }"],
  watchPositions: [0, "{ symbol }"],
};

/** What to write for an unknown field, given the fields that are known in its place. */
export function fieldAdvice(name: string, known: readonly string[]): string | undefined {
  return FIELDS.find(([theirs, beside]) => known.includes(beside) && theirs.split(" ").includes(name))?.[2];
}

/** A sentence to add, after a space, to the refusal of a field's value. It is empty if no habit explains the value. */
export function valueAdvice(field: string, value: unknown): string {
  if (isRecord(value) && /^(stopLoss|takeProfit)$/.test(field)) return " Give the trigger price itself.";
  if (typeof value === "number" && field === "rateLimit") return " The venue's own limits set the pace.";
  if (typeof value !== "string") return "";
  const advice = VALUES.find(([ours, theirs]) => ours.test(field) && theirs.test(value))?.[2];
  return advice ? ` ${advice}` : "";
}

/** The message for a refused call whose arguments are in ccxt's order. */
export function callAdvice(method: string, args: readonly unknown[]): string | undefined {
  if (method === "setLeverage" && Decimal.parse(args[0]))
    return "The symbol comes first: setLeverage(symbol, leverage).";
  if (method === "setPositionMode" && typeof args[0] === "boolean")
    return 'The mode is a name: setPositionMode("hedge") or setPositionMode("one_way").';
  const call = CALLS[method];
  return call && formAdvice(method, args[call[0]]);
}

/** Likewise, given only the argument that should have been an object. */
export function formAdvice(method: string, given: unknown): string | undefined {
  const [at, form, note] = CALLS[method] ?? [];
  const isList = Array.isArray(given) && given.every((each) => typeof each === "string");
  if (form === undefined || !(isList || typeof given === "string" || typeof given === "number"))
    return undefined;
  const cause = `Unlike in ccxt, the ${at === 0 ? "first" : "second"} argument of ${method} must be an object.`;
  return `${cause} Write ${method}(${form}).${note ? ` ${note}.` : ""}`;
}
