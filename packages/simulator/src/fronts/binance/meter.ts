import { decline, type FrontContext, reject } from "../../wire/front.js";
import type { Bucket } from "../../wire/limits.js";
import type { Failure } from "./errors.js";

const BAN_MS = 120_000;

/** How many requests in a row may be over the weight limit before the next is banned. No source gives a number. */
const PATIENCE = 10;

interface Counter {
  readonly bucket: Bucket | undefined;
  readonly header: string;
  readonly row: { rateLimitType: string; interval: string; intervalNum: number; limit: number };
}

function used({ bucket }: Counter): number {
  return bucket ? bucket.limit - bucket.remaining() : 0;
}

/** The limits, which both families and the socket API share. */
export class Meter {
  /** The terms of each stream connection's own allowance. */
  readonly messages: Bucket | undefined;
  readonly #context: FrontContext;
  readonly #weight: Counter;
  readonly #orders: readonly [Counter, Counter];
  readonly #fundingRates: Bucket | undefined;
  #refusals = 0;

  constructor(context: FrontContext) {
    const { limiter } = context;
    const counter = (name: string, header: string, type: string, usual: number, seconds: number): Counter => {
      const bucket = limiter.bucket(`binance ${name}`, usual, seconds * 1000);
      const [interval, intervalNum] = seconds === 60 ? ["MINUTE", 1] : ["SECOND", seconds];
      const row = { rateLimitType: type, interval, intervalNum, limit: bucket?.limit ?? usual };
      return { bucket, header, row };
    };
    this.#context = context;
    this.#weight = counter("weight", "X-MBX-USED-WEIGHT-1M", "REQUEST_WEIGHT", 2400, 60);
    this.#orders = [
      counter("orders 10s", "X-MBX-ORDER-COUNT-10S", "ORDERS", 300, 10),
      counter("orders 1m", "X-MBX-ORDER-COUNT-1M", "ORDERS", 1200, 60),
    ];
    this.#fundingRates = limiter.bucket("binance fundingRate", 500, 300_000);
    this.messages = limiter.bucket("binance socket messages", 10, 1000);
  }

  /** The refusal of a request that meets a ban, or that earns one. */
  ban(): Failure | undefined {
    const { limiter, engine } = this.#context;
    if (this.#refusals >= PATIENCE && (this.#weight.bucket?.resetInMs() ?? 0) > 0) {
      limiter.punish("binance", BAN_MS);
      this.#refusals = 0;
    }
    if (!limiter.isBanned("binance")) return undefined;
    const end = engine.now() + limiter.banLeftMs("binance");
    const msg = `Way too many requests; IP banned until ${end}. Please use the websocket for live updates to avoid bans.`;
    return { status: 418, body: { code: -1003, msg }, reason: "the address is banned" };
  }

  spendWeight(weight: number): void {
    if (weight === 0) return;
    const isAllowed = this.#context.limiter.allows(this.#weight.bucket, weight);
    this.#refusals = isAllowed ? 0 : this.#refusals + 1;
    if (!isAllowed) decline(-1003, "the weight of the minute is spent");
  }

  spendFundingCall(): void {
    if (!this.#context.limiter.allows(this.#fundingRates)) decline(-1003, "fundingRate's allowance is spent");
  }

  /** Spends from both order counters, or from neither. */
  spendOrders(costs: readonly [number, number]): void {
    for (const index of [0, 1] as const) {
      const { bucket, row } = this.#orders[index];
      if (!bucket || bucket.remaining() >= costs[index]) continue;
      this.#context.limiter.allows(bucket, costs[index]);
      const period = index === 0 ? "TEN_SECONDS" : "MINUTE";
      reject(-1015, `Too many new orders; current limit is ${row.limit} orders per ${period}.`);
    }
    for (const index of [0, 1] as const) this.#orders[index].bucket?.take(costs[index]);
  }

  headers(withOrders: boolean): Record<string, string> {
    const counters = this.#counters(withOrders).filter(({ bucket }) => bucket);
    return Object.fromEntries(counters.map((counter) => [counter.header, String(used(counter))]));
  }

  /** The counters as the socket API reports them. */
  counts(withOrders: boolean): object[] {
    return this.#counters(withOrders).map((counter) => ({ ...counter.row, count: used(counter) }));
  }

  caps(): object[] {
    return [this.#weight.row, this.#orders[1].row, this.#orders[0].row];
  }

  #counters(withOrders: boolean): Counter[] {
    return withOrders ? [...this.#orders, this.#weight] : [this.#weight];
  }
}
