import type { Decimal, Market, PositionSide } from "@perpkit/core";
import {
  type AdapterContext,
  type AsyncResult,
  type Lateness,
  type Pipeline,
  RecentMap,
} from "@perpkit/core/adapter";
import { isWrongPositionMode } from "./errors.js";
import type { ByFamily } from "./hosts.js";
import { KnownOrders } from "./known-orders.js";

/** Assumed: reads are known to lag, and Binance gives no bound. */
export const LATENESS: Lateness = { ordersMs: 5000, positionsMs: 5000 };

const REMEMBERED_LEGS = 4000;

/** What the calls and streams of one adapter share. */
export interface Session
  extends Pick<AdapterContext<object>, "markets" | "clock" | "emit" | "now" | "sleep"> {
  readonly api: Pipeline;
  readonly recvWindowMs: number;
  readonly orders: KnownOrders;
  /** The ids of the markets in which an order has been placed or seen. */
  readonly inUse: Set<string>;
  /** The size that each leg last had while it was open, by `legName`. */
  readonly sizes: RecentMap<Decimal>;
  /** By market id. Pushed positions and USDⓈ-M's rows do not have it. */
  readonly leverages: Map<string, Decimal>;
  /** Each wallet's balances, by currency, once it has been read. */
  wallets: ByFamily<Map<string, Decimal>> | undefined;
  /** A wrong value costs one refused request, and is then corrected. */
  isHedged: boolean;
}

export function openSession(api: Pipeline, context: AdapterContext<object>): Session {
  const { markets, clock, emit, now, sleep, config } = context;
  return {
    api,
    markets,
    clock,
    emit,
    now,
    sleep,
    recvWindowMs: config.recvWindowMs,
    orders: new KnownOrders(clock),
    inUse: new Set(),
    sizes: new RecentMap(REMEMBERED_LEGS),
    leverages: new Map(),
    wallets: undefined,
    isHedged: false,
  };
}

export function legName({ id }: Market, side: PositionSide): string {
  return `${id} ${side}`;
}

/** Sends a request that names a leg, and again if Binance refuses it for being spelt for the other position mode. */
export async function inEitherMode<A>(
  session: Session,
  send: (isHedged: boolean) => AsyncResult<A>,
): AsyncResult<A> {
  const { isHedged } = session;
  const result = await send(isHedged);
  if (!isWrongPositionMode(result)) return result;
  session.isHedged = !isHedged;
  return send(!isHedged);
}
