import { Decimal, isFinal } from "@perpkit/core";
import type { EndReason, EngineFill, EngineOrder } from "../../engine/rows.js";
import { bare } from "../../wire/params.js";
import { type Binance, toWire } from "./context.js";
import type { UserEvent } from "./listen-key.js";
import {
  algoQuantityOf,
  algoStatusOf,
  algoTypeOf,
  clientIdOf,
  isAlgo,
  isOrdinary,
  orderIdOf,
  positionSideOf,
  statusOf,
  timeInForceOf,
  untouched,
  workingTypeOf,
} from "./order-rows.js";

const EXPIRY_REASONS: Partial<Record<EndReason, string>> = {
  self_trade: "1",
  ioc: "2",
  position_closed: "4",
  refused: "4",
  liquidation: "5",
  delisted: "7",
};

function expiryReason({ endReason, type }: EngineOrder): string {
  if (endReason === "ioc" && type === "market") return "9";
  return (endReason && EXPIRY_REASONS[endReason]) ?? "0";
}

/** The fields that both kinds of update have. */
function termsOf(binance: Binance, order: EngineOrder): object {
  return {
    s: binance.catalog.name(order.symbol),
    S: order.side.toUpperCase(),
    ps: positionSideOf(order),
    f: timeInForceOf(binance, order),
    p: order.price ?? "0",
    R: order.reduceOnly,
    cp: order.wholePosition && !order.trailing,
    pP: false,
    V: "EXPIRE_MAKER",
    pm: "NONE",
    gtd: binance.notes.get(order.id)?.goodTillDate ?? 0,
  };
}

function orderUpdate(binance: Binance, order: EngineOrder, x: string, fill?: EngineFill): UserEvent {
  const market = binance.engine.market(order.symbol);
  const type = order.liquidation ? "LIQUIDATION" : order.type.toUpperCase();
  const o = {
    ...termsOf(binance, order),
    ...{ c: clientIdOf(order), i: bare(orderIdOf(order)), o: type, ot: type, x, X: statusOf(binance, order) },
    ...{ q: toWire(market, order.quantity), z: toWire(market, order.filled), ap: order.averagePrice ?? "0" },
    ...{ l: toWire(market, fill?.quantity ?? Decimal.ZERO), L: fill?.price ?? "0", t: bare(fill?.id ?? "0") },
    ...{ n: fill?.fee ?? "0", N: market.settle, m: fill?.liquidity === "maker", rp: fill?.pnl ?? "0" },
    ...{
      T: order.updatedAt,
      sp: "0",
      b: "0",
      a: "0",
      wt: "CONTRACT_PRICE",
      si: 0,
      ss: 0,
      er: expiryReason(order),
    },
    ma: market.kind === "inverse" ? market.settle : undefined,
  };
  return { e: "ORDER_TRADE_UPDATE", T: order.updatedAt, o };
}

function algoUpdate(
  binance: Binance,
  order: EngineOrder,
  X: string = algoStatusOf(binance, order),
): UserEvent {
  const hasChild = X === "TRIGGERED" || X === "FINISHED";
  const aq = toWire(binance.engine.market(order.symbol), order.filled);
  const o = {
    ...termsOf(binance, order),
    ...{ caid: clientIdOf(order), aid: bare(order.id), at: "CONDITIONAL", o: algoTypeOf(order), X },
    ...{ q: algoQuantityOf(binance, order), tp: order.trigger?.price, wt: workingTypeOf(order) },
    ai: hasChild ? orderIdOf(order) : "",
    ...(hasChild && { ap: order.averagePrice ?? "0", aq, act: order.type.toUpperCase() }),
    tt: order.fired?.time ?? 0,
    rm: X === "REJECTED" && order.reduceOnly ? "Reduce Only reject" : undefined,
  };
  return { e: "ALGO_UPDATE", T: order.updatedAt, o };
}

/** Turns the engine's news of orders into the venue's steps, for one user stream. */
export class OrderEvents {
  readonly #binance: Binance;
  /** Each open order as it was last reported. */
  readonly #known: Map<string, EngineOrder>;

  constructor(binance: Binance) {
    this.#binance = binance;
    this.#known = new Map(binance.pushed.openOrders().map((order) => [order.id, order]));
  }

  /** What a fill did to the order is left for `filled`, which follows. */
  changed(order: EngineOrder): UserEvent[] {
    const before = this.#known.get(order.id);
    if (isFinal(order)) this.#known.delete(order.id);
    else this.#known.set(order.id, order);
    const steps = isAlgo(order) && !before?.fired ? this.#algoSteps(order, before) : [];
    return isOrdinary(order) ? [...steps, ...this.#orderSteps(order, before)] : steps;
  }

  filled(fill: EngineFill): UserEvent[] {
    const binance = this.#binance;
    const { order, time: T } = fill;
    const market = binance.engine.market(fill.symbol);
    const lite = {
      ...{ e: "TRADE_LITE", T, s: binance.catalog.name(fill.symbol), S: fill.side.toUpperCase() },
      ...{ q: toWire(market, order.quantity), p: order.price ?? "0", m: fill.liquidity === "maker" },
      ...{
        c: clientIdOf(order),
        i: bare(orderIdOf(order)),
        L: fill.price,
        l: fill.quantity,
        t: bare(fill.id),
      },
    };
    return [
      ...(market.kind === "linear" ? [lite] : []),
      orderUpdate(binance, order, order.liquidation ? "CALCULATED" : "TRADE", fill),
      ...this.#finish(order),
    ];
  }

  #algoSteps(order: EngineOrder, before: EngineOrder | undefined): UserEvent[] {
    const binance = this.#binance;
    const steps = before ? [] : [algoUpdate(binance, { ...order, fired: undefined }, "NEW")];
    if (order.fired) steps.push(algoUpdate(binance, order, "TRIGGERING"));
    if (isOrdinary(order)) steps.push(algoUpdate(binance, untouched(order), "TRIGGERED"));
    else if (isFinal(order)) steps.push(algoUpdate(binance, order));
    return steps;
  }

  #orderSteps(order: EngineOrder, before: EngineOrder | undefined): UserEvent[] {
    const binance = this.#binance;
    const steps: UserEvent[] = [];
    const { quantity, price, updatedAt, endReason } = order;
    if (!before || !isOrdinary(before)) steps.push(orderUpdate(binance, untouched(order), "NEW"));
    else if (!endReason && (!before.quantity.eq(quantity) || (price && !before.price?.eq(price))))
      steps.push(orderUpdate(binance, { ...before, quantity, price, updatedAt }, "AMENDMENT"));
    if (!endReason) return steps;
    const x = statusOf(binance, order) === "CANCELED" ? "CANCELED" : "EXPIRED";
    return [...steps, orderUpdate(binance, order, x), ...this.#finish(order)];
  }

  #finish(order: EngineOrder): UserEvent[] {
    return isAlgo(order) && isFinal(order) ? [algoUpdate(this.#binance, order)] : [];
  }
}
