// Holds a replay against the engine, which is never late.

import { Decimal, type Fill, type Side } from "perpkit";
import type { Engine, EngineOrder } from "perpkit/simulator";
import { RISK } from "./plan.js";

/** How old a price a client may have valued a linear order at. An inverse order's value needs no price. */
const PRICE_AGE_MS = 60_000;

const describe = ({ id, side, quantity, price, fee }: Fill): string =>
  `${id} ${side} ${quantity} at ${price}, fee ${fee}`;

export class Audit {
  /** The largest net position, were all open orders on one side to fill, in quote currency. */
  largestExposure = Decimal.ZERO;
  /** The first finding of each kind. */
  readonly #findings = new Map<string, string>();
  readonly #exposure: Record<Side, Decimal> = { buy: Decimal.ZERO, sell: Decimal.ZERO };
  readonly #engine: Engine;
  readonly #symbol: string;

  constructor(engine: Engine, symbol: string) {
    this.#engine = engine;
    this.#symbol = symbol;
    engine.subscribe((event) => event.type === "order" && this.#onOrder(event.order));
  }

  get findings(): string[] {
    return [...this.#findings].map(([kind, detail]) => `${kind}: ${detail}`);
  }

  find(kind: string, detail: string): void {
    const at = new Date(this.#engine.now()).toISOString().slice(11, 19);
    if (!this.#findings.has(kind)) this.#findings.set(kind, `${detail}, at ${at}`);
  }

  netPosition(): Decimal {
    const legs = this.#engine.positions(this.#symbol);
    return Decimal.sum(legs.map(({ side, quantity }) => (side === "long" ? quantity : quantity.neg())));
  }

  expectNoOrders(when: string): void {
    const ids = this.#engine.openOrders().map(({ id }) => id);
    if (ids.length > 0) this.find(`orders open ${when}`, ids.join(", "));
  }

  expectFlat(when: string): void {
    const net = this.netPosition();
    if (!net.isZero()) this.find(`position open ${when}`, String(net));
  }

  comparePosition(seen: Decimal): void {
    const net = this.netPosition();
    if (!seen.eq(net)) this.find("position differs", `the client has ${seen} and the engine ${net}`);
  }

  compareFills(seen: readonly Fill[]): void {
    const unmatched = new Set(this.#engine.fills().map(describe));
    for (const fill of seen.map(describe))
      if (!unmatched.delete(fill)) this.find("fill repeated or misreported", fill);
    for (const fill of unmatched) this.find("fill missed", fill);
  }

  #onOrder(order: EngineOrder): void {
    if (!order.reduceOnly) this.#checkOrder(order);
    const [net, open] = [this.netPosition(), this.#engine.openOrders({ symbol: this.#symbol })];
    for (const side of ["buy", "sell"] as const) {
      const working = open.filter((each) => each.side === side && !each.reduceOnly);
      const offered = Decimal.sum(working.map(({ quantity, filled }) => quantity.sub(filled)));
      const exposure = offered.add(side === "buy" ? net : net.neg());
      // A price can carry a linear position past the limit, which only bounds what is added.
      if (exposure.gt(this.#exposure[side])) this.#checkExposure(exposure);
      this.#exposure[side] = exposure;
    }
  }

  #checkOrder({ quantity, price }: EngineOrder): void {
    const value = this.#valueOf(quantity, price);
    if (value.gt(RISK.maxOrderValue)) this.find("maxOrderValue passed", String(value));
  }

  #checkExposure(quantity: Decimal): void {
    const value = this.#valueOf(quantity);
    this.largestExposure = Decimal.max(this.largestExposure, value);
    if (value.gt(RISK.maxPositionValue)) this.find("maxPositionValue passed", String(value));
  }

  #valueOf(quantity: Decimal, price?: Decimal): Decimal {
    const [engine, symbol] = [this.#engine, this.#symbol];
    const market = engine.market(symbol);
    if (market.kind === "inverse") return quantity;
    const recent = engine.candles(symbol, "1m", { since: engine.now() - 2 * PRICE_AGE_MS });
    const lowest = recent.reduce((least, { low }) => Decimal.min(least, low), engine.price(symbol));
    return market.notional(quantity, price ?? lowest);
  }
}
