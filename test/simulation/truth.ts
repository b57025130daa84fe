// All that the engine did, each thing at its place among the client's calls.

import { isFinal, type PositionSide, type Side } from "perpkit";
import type { Engine, EngineFill, EngineOrder } from "perpkit/simulator";
import { describe, type Journal, type Moment, NEVER } from "./journal.js";

/** The life of one order in the engine, from its acceptance, which may be before it reaches the book. */
export interface Life {
  readonly began: Moment;
  ended: Moment;
  readonly versions: { readonly at: Moment; readonly order: EngineOrder }[];
  /** Its latest state. */
  order: EngineOrder;
  readonly isOthers: boolean;
  wasCanceledByOthers: boolean;
}

export interface Execution {
  readonly at: Moment;
  readonly life: Life;
  /** The change in the net position. */
  readonly delta: number;
  /** Whether the market came to the order: it rested, or its trigger fired. */
  readonly wasWaiting: boolean;
}

/** A plain order that was accepted or enlarged. */
export interface Growth {
  readonly at: Moment;
  readonly life: Life;
  readonly isAmendment: boolean;
  readonly quantity: number;
  /** The position on its side, were it and all other plain orders on that side to fill. */
  readonly reach: number;
}

export const OTHERS_PREFIX = "other-";

/** Begins the client id of a stop that `setStops` places as a trigger. */
const STOP_PREFIX = "stop";

export const signOf = (side: Side): number => (side === "buy" ? 1 : -1);

/** The leg that an order trades on a hedge account. */
export function legOf({ side, reduceOnly }: EngineOrder): PositionSide {
  return (side === "buy") === reduceOnly ? "short" : "long";
}

/** Whether an order trades a leg. With none, the account nets, and every order does. */
export function isOn(order: EngineOrder, leg: PositionSide | undefined): boolean {
  return leg === undefined || legOf(order) === leg;
}

export function isImmediate({ trigger, timeInForce }: EngineOrder): boolean {
  return !trigger && (timeInForce === "ioc" || timeInForce === "fok");
}

/** Where stops do not follow their position, the engine has them as plain closing triggers. */
function stopKindOf({ positionStop, reduceOnly, side, trigger }: EngineOrder): EngineOrder["positionStop"] {
  if (positionStop || !reduceOnly || !trigger) return positionStop;
  return (side === "sell") === (trigger.direction === "falling") ? "stop_loss" : "take_profit";
}

/** The order as it stood at a moment. */
export function stateAt({ versions }: Life, { tick }: Moment): EngineOrder | undefined {
  return versions.findLast(({ at }) => at.tick <= tick)?.order;
}

export class Truth {
  /** When the venue refused a post-only or fill-or-kill order, of which it then keeps no record. By client id. */
  readonly kills = new Map<string, Moment>();
  readonly lives = new Map<string, Life>();
  readonly executions: Execution[] = [];
  readonly growths: Growth[] = [];
  readonly #engine: Engine;
  readonly #journal: Journal;

  constructor(engine: Engine, journal: Journal) {
    this.#engine = engine;
    this.#journal = journal;
    engine.subscribe((event) => {
      if (event.type === "order") this.#noteOrder(event.order, "");
      if (event.type === "fill") this.#noteFill(event.fill);
    });
    // The engine has no event for an order that it has accepted and that is not in the book yet.
    for (const name of ["acceptOrder", "placeOrder", "amendOrder"] as const) this.#watch(name);
  }

  netAt(symbol: string, { tick }: Moment = NEVER, leg?: PositionSide): number {
    let net = 0;
    for (const { at, life, delta } of this.executions)
      if (at.tick <= tick && life.order.symbol === symbol && isOn(life.order, leg)) net += delta;
    return net;
  }

  open(symbol: string): Life[] {
    return [...this.lives.values()].filter(({ ended, order }) => ended === NEVER && order.symbol === symbol);
  }

  #reach(symbol: string, side: Side): number {
    return this.open(symbol)
      .filter(({ order }) => order.side === side && !order.reduceOnly)
      .reduce(
        (sum, { order }) => sum + order.quantity.sub(order.filled).toNumber(),
        signOf(side) * this.netAt(symbol),
      );
  }

  #watch(name: "acceptOrder" | "placeOrder" | "amendOrder"): void {
    const engine = this.#engine;
    const act = engine[name].bind(engine) as (...args: any[]) => EngineOrder;
    engine[name] = (first: any, ...rest: any[]) => {
      const before = name === "amendOrder" ? engine.order(first) : undefined;
      const { symbol, side } = before ?? first;
      const reach = this.#reach(symbol, side);
      const at = this.#journal.note(`engine ${name}, with the ${side} side reaching ${reach} before it`);
      const order = this.#notingKills(name === "amendOrder" ? undefined : first, () => act(first, ...rest));
      const life = this.lives.get(order.id) ?? this.#noteOrder(order, ", on its way to the book");
      const quantity = order.quantity.toNumber();
      const more = quantity - (before?.quantity.toNumber() ?? 0);
      if (more > 0 && !order.reduceOnly)
        this.growths.push({ at, life, isAmendment: before !== undefined, quantity, reach: reach + more });
      return order;
    };
  }

  #notingKills(request: { clientOrderId?: string } | undefined, act: () => EngineOrder): EngineOrder {
    try {
      return act();
    } catch (error: any) {
      if (request?.clientOrderId && ["post_only", "fok"].includes(error.code))
        this.kills.set(request.clientOrderId, this.#journal.note(`engine kills ${request.clientOrderId}`));
      throw error;
    }
  }

  #noteOrder(given: EngineOrder, remark: string): Life {
    // On futuresopenapi a closing trigger has a stop's type, and is still an order that the client asked for.
    const isOrdered = given.clientOrderId !== undefined && !given.clientOrderId.startsWith(STOP_PREFIX);
    const order = { ...given, positionStop: isOrdered ? undefined : stopKindOf(given) };
    const fired = order.fired ? `, fired as ${order.fired.id}` : "";
    const reason = order.endReason ? ` (${order.endReason})` : "";
    const at = this.#journal.note(`engine ${describe(order)}${reason}${fired}${remark}`);
    const life = this.lives.get(order.id) ?? {
      began: at,
      ended: NEVER,
      versions: [],
      order,
      isOthers: order.clientOrderId?.startsWith(OTHERS_PREFIX) === true,
      wasCanceledByOthers: false,
    };
    this.lives.set(order.id, life);
    life.versions.push({ at, order });
    life.order = order;
    if (isFinal(order)) life.ended = at;
    return life;
  }

  #noteFill({ orderId, symbol, side, quantity, liquidity, netPosition, order }: EngineFill): void {
    this.executions.push({
      at: this.#journal.note(`engine fill: ${side} ${quantity} ${symbol.slice(0, 3)}, net ${netPosition}`),
      life: this.lives.get(orderId)!,
      delta: signOf(side) * quantity.toNumber(),
      wasWaiting: liquidity === "maker" || order.fired !== undefined,
    });
  }
}
