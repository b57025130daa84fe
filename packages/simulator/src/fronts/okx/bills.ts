import type { MarginMode } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { EngineFill, EngineFundingPayment, EngineLedgerEntry } from "../../engine/rows.js";
import { compareIds } from "../../engine/timeline.js";
import type { Params } from "../../wire/params.js";
import {
  billId,
  type Endpoints,
  type Okx,
  pageOf,
  QUARTER_MS,
  rowId,
  scopeOf,
  spanOf,
  WEEK_MS,
} from "./context.js";
import { blanks, contracts, typeOf } from "./instruments.js";
import { clientIdOf, execType, orderIdOf, subTypeOf, tradeIdOf } from "./order-rows.js";

const BLANKS = blanks("clOrdId execType fillTime from instId instType mgnMode notes ordId px tag to tradeId");

/** The funding wallet and the trading account, as `from` and `to` name them. */
const [FUNDING, TRADING] = ["6", "18"];

function typesOf({ fill, payment, amount }: EngineLedgerEntry): { type: string; subType: string } {
  if (payment) return { type: "8", subType: amount.isNegative() ? "173" : "174" };
  if (!fill) return { type: "1", subType: amount.isNegative() ? "12" : "11" };
  return { type: fill.order.liquidation ? "5" : fill.order.settlement ? "3" : "2", subType: subTypeOf(fill) };
}

function instrumentFields(
  { engine, catalog }: Okx,
  { symbol, quantity }: EngineFill | EngineFundingPayment,
): object {
  const market = engine.market(symbol);
  return { instType: typeOf(market), instId: catalog.name(symbol), sz: contracts(market, quantity) };
}

/** The margin mode of the position that paid, which is that of the last fill before. */
function modeAt({ engine, notes }: Okx, { id, symbol }: EngineFundingPayment): MarginMode {
  const [fill] = engine.fills({ symbol, beforeId: id, newestFirst: true, limit: 1 });
  return fill ? notes.of(fill.order).mode : engine.settings(symbol).marginMode;
}

function particulars(okx: Okx, { fill, payment, amount }: EngineLedgerEntry): object {
  if (payment) {
    const mgnMode = modeAt(okx, payment);
    const moved = mgnMode === "isolated" && { balChg: "0", posBalChg: amount };
    return { ...instrumentFields(okx, payment), mgnMode, pnl: amount, px: payment.markPrice, ...moved };
  }
  if (!fill) {
    const [from, to] = amount.isNegative() ? [TRADING, FUNDING] : [FUNDING, TRADING];
    return { from, to, sz: amount.abs() };
  }
  const { mode, tag } = okx.notes.of(fill.order);
  return {
    ...instrumentFields(okx, fill),
    mgnMode: mode,
    tag,
    ordId: orderIdOf(fill.order),
    clOrdId: clientIdOf(fill.order),
    tradeId: tradeIdOf(fill),
    execType: execType(fill),
    px: fill.price,
    pnl: fill.pnl,
    fee: fill.fee.neg(),
    fillTime: String(fill.time),
  };
}

function bills(okx: Okx, params: Params, keptMs: number): object[] {
  const { symbol, covers } = scopeOf(okx, params);
  const isNarrowed = (params.text("instId") ?? params.text("instType")) !== undefined;
  const [currency, type, subType] = ["ccy", "type", "subType"].map((name) => params.text(name));
  const where = (entry: EngineLedgerEntry): boolean => {
    const types = typesOf(entry);
    const isOfType = (type ?? types.type) === types.type && (subType ?? types.subType) === types.subType;
    const isCovered = entry.symbol === undefined ? !isNarrowed : covers(entry);
    return isOfType && isCovered && (currency ?? entry.currency) === entry.currency;
  };
  const query = { ...pageOf(params, rowId), ...spanOf(okx, params, keptMs), symbol, where };
  return okx.shown.ledger(query).map((entry) => ({
    ...BLANKS,
    ...typesOf(entry),
    billId: billId(entry.id),
    ccy: entry.currency,
    bal: entry.balance,
    balChg: entry.amount,
    posBal: "0",
    posBalChg: "0",
    pnl: "0",
    fee: "0",
    interest: "0",
    ts: String(entry.time),
    ...particulars(okx, entry),
  }));
}

/** Money passes through the funding wallet at once, so each deposit and withdrawal is two rows, newest first. */
function passage({ id, amount, currency: ccy, time }: EngineLedgerEntry) {
  const [first, second] = amount.isNegative() ? ["130", "2"] : ["1", "131"];
  const shared = { ccy, clientId: "", notes: "", ts: String(time) };
  return [
    { ...shared, billId: `${id}1`, type: second, balChg: amount.abs().neg(), bal: "0" },
    { ...shared, billId: `${id}0`, type: first, balChg: amount.abs(), bal: amount.abs() },
  ];
}

/** These page by time, unless `pagingType` is 2. */
function walletBills({ shown, engine }: Okx, params: Params, keptMs: number): object[] {
  const key = params.choice("pagingType", { 1: "ts", 2: "billId" } as const) ?? "ts";
  const [after, before] = [params.digits("after"), params.digits("before")];
  const [currency, type] = [params.text("ccy"), params.text("type")];
  return shown
    .ledger({ since: engine.now() - keptMs, newestFirst: true, where: ({ symbol }) => symbol === undefined })
    .flatMap(passage)
    .filter((row) => (currency ?? row.ccy) === row.ccy && (type ?? row.type) === row.type)
    .filter(
      (row) => (!after || compareIds(row[key], after) < 0) && (!before || compareIds(row[key], before) > 0),
    )
    .slice(0, params.limit(100, 100));
}

export const BILLS: Endpoints = {
  "GET /account/bills": { limit: 5, windowMs: 1000, run: (okx, params) => bills(okx, params, WEEK_MS) },
  "GET /account/bills-archive": { limit: 5, run: (okx, params) => bills(okx, params, QUARTER_MS) },
  "GET /asset/bills": {
    limit: 6,
    windowMs: 1000,
    run: (okx, params) => walletBills(okx, params, 30 * DAY_MS),
  },
  "GET /asset/bills-history": {
    limit: 1,
    windowMs: 1000,
    run: (okx, params) => walletBills(okx, params, Infinity),
  },
};
