import type { Engine } from "../engine/engine.js";
import type { Query } from "../engine/inputs.js";
import type { Listener } from "../engine/publisher.js";
import type { EngineEvent } from "../engine/rows.js";
import { compareIds } from "../engine/timeline.js";
import { Delay, type DelayTime, type Moment } from "./delay.js";
import { LateHoldings } from "./late-holdings.js";
import { LateOrders } from "./late-orders.js";

/** The account as a client is shown it. The engine itself is one that is never late. */
export type AccountView = Pick<
  Engine,
  | "order"
  | "orders"
  | "triggerOrders"
  | "openOrders"
  | "fills"
  | "fundingPayments"
  | "closedPnl"
  | "closedPositions"
  | "positions"
  | "balances"
  | "balance"
  | "realizedPnl"
  | "ledger"
  | "subscribe"
>;

export interface LateView extends AccountView {
  /** Takes in an event of the engine, to be shown once the lag has passed since a moment. */
  record(event: EngineEvent, since: Moment): void;
  catchUp(): void;
}

/** Narrows a query to the rows up to an id. All of the engine's rows but orders draw their ids from one series. */
function upTo<Q extends Query<never>>(lastId: string, query: Q | undefined): Q {
  const bound = String(Number(lastId) + 1);
  const isTighter = query?.beforeId !== undefined && compareIds(query.beforeId, bound) < 0;
  return (isTighter ? query : { ...query, beforeId: bound }) as Q;
}

/** A view that runs behind a new engine. It holds what is open and what changed within the lag, and no history. */
export function lateView(engine: Engine, ordersMs: number, positionsMs: number, time: DelayTime): LateView {
  const listeners = new Set<{ readonly listener: Listener }>();
  const isAwaited = (): boolean => listeners.size > 0;
  const orderDelay = new Delay(ordersMs, time, isAwaited);
  const holdingDelay = positionsMs === ordersMs ? orderDelay : new Delay(positionsMs, time, isAwaited);
  const orders = new LateOrders(engine);
  const holdings = new LateHoldings(engine);
  const lastIds = { execution: "0", ledger: "0" };

  function withholdTrading(event: EngineEvent): (() => void) | undefined {
    if (event.type === "order") return orders.withhold(event.order);
    if (event.type !== "fill" && event.type !== "funding") return undefined;
    return () => {
      lastIds.execution = event.type === "fill" ? event.fill.id : event.payment.id;
    };
  }

  function withholdHoldings(event: EngineEvent): (() => void) | undefined {
    const show = holdings.withhold(event);
    if (!show) return undefined;
    const lastId = engine.ledger({ newestFirst: true, limit: 1 })[0]?.id ?? "0";
    return () => {
      show();
      lastIds.ledger = lastId;
    };
  }

  return {
    record(event, since) {
      const trading = withholdTrading(event);
      const show = trading ?? withholdHoldings(event);
      if (!show) return;
      (trading ? orderDelay : holdingDelay).add(since, () => {
        show();
        for (const { listener } of listeners) listener(event);
      });
    },
    catchUp() {
      orderDelay.catchUp();
      holdingDelay.catchUp();
    },
    subscribe(listener) {
      const entry = { listener };
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
    order: (ref, where) => orders.find(ref, where),
    orders: (query) => orders.search("orders", query),
    triggerOrders: (query) => orders.search("triggerOrders", query),
    openOrders: (query) => orders.open(query),
    fills: (query) => engine.fills(upTo(lastIds.execution, query)),
    fundingPayments: (query) => engine.fundingPayments(upTo(lastIds.execution, query)),
    closedPnl: (query) => engine.closedPnl(upTo(lastIds.execution, query)),
    closedPositions: (query) => engine.closedPositions(upTo(lastIds.execution, query)),
    positions: (symbol) => holdings.positions(symbol),
    balances: () => holdings.balances(),
    balance: (currency) => holdings.balance(currency),
    realizedPnl: (symbol) => holdings.realizedPnl(symbol),
    ledger: (query) => engine.ledger(upTo(lastIds.ledger, query)),
  };
}
