import { Decimal, isFinal } from "@perpkit/core";
import type { EngineEvent, EngineFill, EngineOrder } from "../../engine/rows.js";
import { decline } from "../../wire/front.js";
import { Params, parseFields } from "../../wire/params.js";
import { algoRow, algoState, legsOf } from "./algo-reads.js";
import type { Channel, Channels, Outlet, SocketName } from "./channel.js";
import { isHedged, type Okx, type Scope, scopeOf } from "./context.js";
import { RULES } from "./errors.js";
import { accountRow, flatRow, positionRow } from "./holdings.js";
import { blanks } from "./instruments.js";
import { execType, isForced, isOrdinary, orderRow } from "./order-rows.js";

const MERGE_MS = 50;
const USUAL_REPEAT_MS = 5000;

/** So many algo orders are remembered, so as not to push an unchanged row again. */
const KEPT_ALGOS = 1000;

type Listener = (event: EngineEvent) => void;

type Opener = (okx: Okx, outlet: Outlet, scope: Scope, arg: Params) => Listener;

function channel(socket: SocketName, open: Opener, needsType = true): Channel {
  return {
    socket,
    needsLogin: true,
    counted: socket === "private",
    prepare(front, arg) {
      const okx = { ...front, shown: front.pushed };
      const fields = Object.fromEntries(
        ["instType", "instFamily", "instId"].map((name) => [name, arg.text(name)]),
      );
      const isAny = fields.instType === "ANY";
      const narrowing = new Params(isAny ? { ...fields, instType: undefined } : fields, RULES);
      const scope = scopeOf(okx, narrowing, needsType && !isAny);
      return (outlet) => {
        const listener = open(okx, outlet, scope, arg);
        return okx.pushed.subscribe((event) => okx.notes.whenWritten(() => listener(event)));
      };
    },
  };
}

const NO_FILL = {
  ...blanks("execType fillFeeCcy fillMarkPx fillPx fillTime tradeId"),
  fillSz: "0",
  fillPnl: "0",
  fillFee: "0",
};

function pushedRow(okx: Okx, order: EngineOrder, fill?: EngineFill, amendment?: object): object {
  const before = order.filled.isZero() ? [] : okx.engine.fills({ orderId: order.id });
  const fills = before.filter((each) => each.order.filled.lte(order.filled));
  const execution = fill && {
    fillPnl: fill.pnl,
    fillFee: fill.fee.neg(),
    fillFeeCcy: fill.feeCurrency,
    fillMarkPx: fill.markPrice,
    execType: execType(fill),
  };
  return {
    ...orderRow(okx, order, fills),
    ...(execution ?? NO_FILL),
    ...blanks("amendResult amendSource msg reqId"),
    ...amendment,
    avgPx: order.averagePrice ?? "0",
    lastPx: okx.engine.price(order.symbol),
    code: "0",
  };
}

/** An order as it was accepted. One that trades at once is pushed so first. */
function asAccepted(order: EngineOrder): EngineOrder {
  const [filled, fee] = [Decimal.ZERO, Decimal.ZERO];
  return { ...order, status: "open", filled, fee, averagePrice: undefined, endReason: undefined };
}

function hasSameTerms(a: EngineOrder, b: EngineOrder): boolean {
  return a.quantity.eq(b.quantity) && String(a.price) === String(b.price);
}

const orders: Opener = (okx, outlet, { covers }) => {
  const known = new Map(okx.shown.openOrders({ where: isOrdinary }).map((order) => [order.id, order]));

  function changed(order: EngineOrder): void {
    const before = known.get(order.id);
    if (isFinal(order)) known.delete(order.id);
    else known.set(order.id, order);
    const wasLive = !isForced(order) && order.endReason !== "post_only" && order.status !== "rejected";
    if (!before && wasLive) outlet.send([pushedRow(okx, asAccepted(order))]);
    // A fill has an event of its own, which comes next.
    if (order.filled.gt(before?.filled ?? 0) && order.endReason === undefined) return;
    const isAmended = before && !hasSameTerms(before, order);
    const reqId = okx.notes.of(order).amendments?.findLast((each) => hasSameTerms(each.order, order))?.reqId;
    const amendment =
      reqId === undefined ? { amendSource: "4" } : { amendSource: "1", amendResult: "0", reqId };
    if (isAmended || isFinal(order))
      outlet.send([pushedRow(okx, order, undefined, isAmended ? amendment : {})]);
  }

  return (event) => {
    if (event.type === "order" && covers(event.order) && isOrdinary(event.order)) changed(event.order);
    if (event.type === "fill" && covers(event.fill))
      outlet.send([pushedRow(okx, event.fill.order, event.fill)]);
  };
};

/** Sends a snapshot now and at intervals. Gives the way to note a change, which is sent with others close to it. */
function merging(
  outlet: Outlet,
  arg: Params,
  snapshot: () => object[],
  update: (keys: readonly string[]) => object[],
): (key: string) => void {
  const asked = Number(parseFields(arg.text("extraParams") ?? "")?.updateInterval);
  const repeatMs = [0, 2000, 3000, 4000].includes(asked) ? asked : USUAL_REPEAT_MS;
  const changed = new Set<string>();
  const flush = (): void => {
    if (changed.size > 0) outlet.send(update([...changed]), { eventType: "event_update" });
    changed.clear();
  };
  const sendAll = (): void => {
    flush();
    outlet.send(snapshot(), { eventType: "snapshot", curPage: 1, lastPage: true });
  };
  sendAll();
  if (repeatMs > 0) outlet.every(repeatMs, sendAll);
  return (key) => {
    if (changed.size === 0) outlet.after(MERGE_MS, flush);
    changed.add(key);
  };
}

const positions: Opener = (okx, outlet, { covers }, arg) => {
  const { engine, shown } = okx;
  const pushed = (row: object): object => ({ ...row, pTime: String(engine.now()) });
  const rowOf = (key: string): object => {
    const [symbol = "", posSide = ""] = key.split(" ");
    const position = shown.positions(symbol).find(({ side }) => posSide === "net" || side === posSide);
    return position ? positionRow(okx, position) : flatRow(okx, engine.market(symbol), posSide, engine.now());
  };
  const note = merging(
    outlet,
    arg,
    () =>
      shown
        .positions()
        .filter(covers)
        .map((position) => pushed(positionRow(okx, position))),
    (keys) => keys.map((key) => pushed(rowOf(key))),
  );
  return (event) => {
    if (event.type === "position" && covers(event))
      note(`${event.symbol} ${isHedged(okx, event.symbol) ? event.side : "net"}`);
  };
};

const account: Opener = (okx, outlet, _scope, arg) => {
  const { shown } = okx;
  const isWanted = ({ currency }: { readonly currency: string }): boolean =>
    (arg.text("ccy") ?? currency) === currency;
  const note = merging(
    outlet,
    arg,
    () => [accountRow(okx, shown.balances().filter(isWanted))],
    (currencies) => [
      accountRow(
        okx,
        currencies.map((currency) => shown.balance(currency)),
      ),
    ],
  );
  return (event) => {
    if (event.type === "balance" && isWanted(event.balance)) note(event.balance.currency);
  };
};

/** Trailing stops have a channel of their own, which alone gives a snapshot. */
function algos(trailing: boolean): Opener {
  return (okx, outlet, { covers }) => {
    const sent = new Map<string, string>();
    const push = (order: EngineOrder): void => {
      if (!order.trigger || !covers(order) || (order.trailing !== undefined) !== trailing) return;
      const view = {
        order: ({ id }: { id?: string | undefined }) => (id === order.id ? order : okx.shown.order({ id })),
      };
      const legs = legsOf(okx, view, okx.notes.algoOf(order).ids[0]);
      if (!legs) return;
      const row = algoRow(okx, legs);
      const [{ id }, state] = [legs[0], algoState(legs)];
      const summary = state === "live" ? JSON.stringify(row) : state;
      if (sent.get(id) === summary) return;
      if (sent.set(id, summary).size > KEPT_ALGOS) sent.delete(sent.keys().next().value ?? "");
      outlet.send([{ ...row, amendResult: "", reqId: "" }]);
    };
    if (trailing) okx.shown.openOrders({ where: ({ fired }) => !fired }).forEach(push);
    return (event) => (event.type === "order" ? push(event.order) : undefined);
  };
}

export const PRIVATE_CHANNELS: Channels = {
  orders: channel("private", orders),
  positions: channel("private", positions),
  account: channel("private", account, false),
  fills: { socket: "private", needsLogin: true, prepare: () => decline(64003, "the account is below VIP4") },
  "orders-algo": channel("business", algos(false)),
  "algo-advance": channel("business", algos(true)),
};
