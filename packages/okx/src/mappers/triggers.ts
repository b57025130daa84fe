import {
  Decimal,
  type Market,
  type OrderStatus,
  type PositionStop,
  type Side,
  type TriggerDirection,
  type TriggerSource,
} from "@perpkit/core";
import type { NewOrder, TriggerRow } from "@perpkit/core/adapter";
import type { NewAlgoParams } from "../endpoints/algos.js";
import type { ExitParams } from "../endpoints/orders.js";
import type { Modes, Route } from "../modes.js";
import type { AlgoRow } from "../rows/orders.js";
import type { Amended, Session } from "../session.js";
import { toContracts, toQuantity } from "./markets.js";
import { isReduceOnly, legOf, sideParams } from "./orders.js";

export const AT_MARKET = "-1";

/** A stop-loss or a take-profit. For any conditional order, this is how OKX spells the direction. */
export type Exit = "sl" | "tp";

export const EXITS: readonly Exit[] = ["sl", "tp"];

const STOPS: Readonly<Record<Exit, PositionStop>> = { sl: "stop_loss", tp: "take_profit" };

const STATUSES = new Map<string, OrderStatus>([
  ["live", "untriggered"],
  ["pause", "untriggered"],
  ["effective", "open"],
  ["partially_effective", "open"],
  ["partially_failed", "open"],
  ["canceled", "canceled"],
  ["order_failed", "rejected"],
]);

/** One thing that a row waits for. */
interface Condition {
  readonly exit: Exit | undefined;
  readonly price: Decimal | undefined;
  readonly direction: TriggerDirection | undefined;
  readonly by: TriggerSource | undefined;
  readonly limit: Decimal | undefined;
  readonly stop: PositionStop | undefined;
}

function directionOf(exit: Exit, side: Side): TriggerDirection {
  return (exit === "sl") === (side === "sell") ? "falling" : "rising";
}

/** The two stops of one row have its id with `-sl` or `-tp` after it. */
export function splitId(id: string): { readonly algoId: string; readonly exit: Exit | undefined } {
  const exit = EXITS.find((each) => id.endsWith(`-${each}`));
  return { algoId: exit ? id.slice(0, -3) : id, exit };
}

export function exitParams(exit: Exit, price: Decimal, by: TriggerSource, limit?: Decimal): ExitParams {
  return { [`${exit}TriggerPx`]: price, [`${exit}OrdPx`]: limit ?? AT_MARKET, [`${exit}TriggerPxType`]: by };
}

/**
 * A `conditional` order states its direction, and so is used wherever it can be. It has no time in force, and is
 * not known to open a hedge leg. Those take a `trigger` order, whose direction OKX reads from the price.
 */
export function fromNewTrigger(
  order: NewOrder,
  trigger: NonNullable<NewOrder["trigger"]>,
  route: Route,
): NewAlgoParams {
  const { timeInForce, price } = order;
  const terms = {
    ...sideParams(order, route),
    sz: toContracts(order.quantity, order.market),
    algoClOrdId: order.clientOrderId,
  };
  const advanceOrdType = price && (timeInForce === "ioc" || timeInForce === "fok") ? timeInForce : undefined;
  if (advanceOrdType || (route.posSide && !order.reduceOnly)) {
    const fires = { triggerPx: trigger.price, triggerPxType: trigger.by, orderPx: price ?? AT_MARKET };
    return { ...terms, ordType: "trigger", ...fires, advanceOrdType };
  }
  const exit = directionOf("sl", order.side) === trigger.direction ? "sl" : "tp";
  return { ...terms, ordType: "conditional", ...exitParams(exit, trigger.price, trigger.by, price) };
}

export function exitsOf(row: AlgoRow): Exit[] {
  return EXITS.filter((exit) => row[`${exit}TriggerPx`]);
}

/** `last` is the price at placing, which says nothing of a trigger price that has been amended since. */
function triggerDirection(row: AlgoRow, amended: Amended | undefined): TriggerDirection | undefined {
  const { triggerPx: price, triggerPxType: by = "last", last, cTime, uTime = cTime } = row;
  if (amended) return amended.direction;
  if (!price || !last || price.eq(last) || by !== "last" || (isWaiting(row) && uTime > cTime))
    return undefined;
  return price.gt(last) ? "rising" : "falling";
}

function conditionsOf(row: AlgoRow, amended: Amended | undefined): Condition[] {
  const { ordType, side, triggerPx: price, triggerPxType: by } = row;
  if (ordType === "trigger") {
    const direction = triggerDirection(row, amended);
    return [{ exit: undefined, price, direction, by, limit: row.ordPx, stop: undefined }];
  }
  if (ordType === "move_order_stop") {
    const stop = isReduceOnly(row) ? "trailing_stop" : undefined;
    return [
      {
        exit: undefined,
        price: row.moveTriggerPx,
        direction: directionOf("sl", side),
        by: "last",
        limit: undefined,
        stop,
      },
    ];
  }
  const exits = exitsOf(row).map(
    (exit): Condition => ({
      exit,
      price: row[`${exit}TriggerPx`],
      direction: directionOf(exit, side),
      by: row[`${exit}TriggerPxType`],
      limit: row[`${exit}OrdPx`],
      stop: row.closeFraction && STOPS[exit],
    }),
  );
  // A row that names no price is still an order.
  return exits.length > 0
    ? exits
    : [{ exit: undefined, price, direction: undefined, by, limit: undefined, stop: undefined }];
}

/** A stop on the whole position is as large as that is, and its row can leave the size blank. */
function quantityOf(row: AlgoRow, market: Market, modes: Modes): Decimal {
  const held = row.closeFraction && modes.sizeOf(market, legOf(row.side, true));
  const contracts = row.sz ?? row.actualSz;
  const stated = contracts && toQuantity(contracts, market);
  return (isWaiting(row) ? (held ?? stated) : (stated ?? held)) ?? Decimal.ZERO;
}

export function isWaiting({ state }: AlgoRow): boolean {
  return STATUSES.get(state) === "untriggered";
}

/** One trigger for each price that the row waits for. When one of two fires, the other is canceled. */
export function toTriggers(
  row: AlgoRow,
  market: Market,
  { modes, amended }: Pick<Session, "modes" | "amended">,
): TriggerRow[] {
  const conditions = conditionsOf(row, amended.get(row.algoId));
  const isPair = conditions.length > 1;
  const state = STATUSES.get(row.state) ?? "unknown";
  const firing = row.actualSide === "tp" ? "tp" : "sl";
  return conditions.map(({ exit, price, direction, by, limit, stop }) => {
    const isOvertaken = isPair && exit !== firing && (state === "open" || state === "rejected");
    const status = isOvertaken ? "canceled" : state;
    const hasFired = status === "open";
    const isSuffixed = exit && (isPair || row.ordType === "oco");
    const { advanceOrdType } = row;
    return {
      hasFired,
      childId: hasFired ? (row.ordIdList[0] ?? row.ordId) : undefined,
      order: {
        id: isSuffixed ? `${row.algoId}-${exit}` : row.algoId,
        // One client id must not stand for two orders.
        clientOrderId: isSuffixed ? undefined : row.algoClOrdId,
        symbol: market.symbol,
        side: row.side,
        type: limit ? "limit" : "market",
        status,
        quantity: quantityOf(row, market, modes),
        filled: Decimal.ZERO,
        price: limit,
        averagePrice: undefined,
        timeInForce: advanceOrdType === "fok" ? "fok" : advanceOrdType === "ioc" || !limit ? "ioc" : "gtc",
        reduceOnly: row.closeFraction !== undefined || isReduceOnly(row),
        trigger: price && { price, direction, by },
        positionStop: stop,
        createdAt: row.cTime,
        updatedAt: row.uTime,
        raw: row.raw,
      },
    };
  });
}

/** What is left to say of a stop that has been taken out of its row, going by the one that remains. */
export function toRemovedStop({ order }: TriggerRow, exit: Exit): TriggerRow {
  const positionStop = order.positionStop && STOPS[exit];
  const removed = {
    ...order,
    clientOrderId: undefined,
    status: "canceled",
    trigger: undefined,
    positionStop,
  } as const;
  return { order: removed, hasFired: false, childId: undefined };
}
