import { decline } from "../../wire/front.js";
import type { Bucket } from "../../wire/limits.js";
import { type Fields, isFields, Params } from "../../wire/params.js";
import { ACCOUNT } from "./account.js";
import { ALGO_READS } from "./algo-reads.js";
import { ALGO_WRITES } from "./algo-writes.js";
import { BILLS } from "./bills.js";
import type { Endpoints, Okx, Operation } from "./context.js";
import { okxError, RULES } from "./errors.js";
import { HISTORY } from "./history.js";
import { MARKET_DATA } from "./market-data.js";
import { SETTINGS } from "./settings.js";
import { TRADING } from "./trading.js";

const ENDPOINTS: Endpoints = {
  ...MARKET_DATA,
  ...TRADING,
  ...ALGO_WRITES,
  ...ALGO_READS,
  ...HISTORY,
  ...BILLS,
  ...ACCOUNT,
  ...SETTINGS,
};

const LIMITS = Object.entries(ENDPOINTS).map(
  ([key, { limit, windowMs = 2000 }]) =>
    [key, `okx ${key.replace(" ", " /api/v5")}`, limit, windowMs] as const,
);

/** A reply before REST or a socket has sent it. */
export interface Outcome {
  readonly code: string;
  readonly msg: string;
  readonly data: readonly unknown[];
  readonly inTime?: string;
  readonly outTime?: string;
  readonly reason?: string | undefined;
}

export function failure(error: unknown, endpoint?: Endpoints[string]): Outcome {
  const { code, message, reason } = okxError(error, endpoint?.codes);
  return { code: String(code), msg: message, data: [], reason };
}

function textIn(fields: Fields, name: string): string {
  const value = fields[name];
  return typeof value === "string" ? value : "";
}

/** The endpoints with their rate limits, which REST and the socket share. */
export class Routes {
  readonly #okx: Okx;
  readonly #buckets = new Map<string, Bucket | undefined>();
  readonly #accountBucket: Bucket | undefined;

  constructor(okx: Okx) {
    this.#okx = okx;
    for (const [key, name, limit, windowMs] of LIMITS)
      this.#buckets.set(key, okx.limiter.bucket(name, limit, windowMs));
    this.#accountBucket = okx.limiter.bucket("okx orders", 1000, 2000);
  }

  has(key: string): boolean {
    return Object.hasOwn(ENDPOINTS, key);
  }

  takesList(key: string): boolean {
    return "most" in (ENDPOINTS[key] ?? {});
  }

  /** Runs an endpoint. `admit` checks who is asking and gives the query or the body, before any allowance is spent. */
  run(key: string, admit: () => unknown, expTime: unknown): Outcome {
    const endpoint = ENDPOINTS[key];
    try {
      const input = admit();
      if (!endpoint) return decline(50115, "the path takes another method");
      if ("each" in endpoint) return this.#operate(key, endpoint, input, expTime);
      if (!isFields(input)) return decline(50002, "the body must be a JSON object");
      this.#spend(key, input);
      return { code: "0", msg: "", data: endpoint.run(this.#okx, new Params(input, RULES)) };
    } catch (error) {
      return failure(error, endpoint);
    }
  }

  #spend(key: string, fields: Fields): void {
    const per = ENDPOINTS[key]?.per;
    const name = per === undefined ? key : `${key} ${textIn(fields, per)}`;
    if (!this.#buckets.has(name)) this.#buckets.set(name, this.#buckets.get(key)?.fresh());
    if (!this.#okx.limiter.allows(this.#buckets.get(name))) decline(50011, `the limit of ${name} is spent`);
  }

  #operate(key: string, operation: Operation, input: unknown, expTime: unknown): Outcome {
    const { engine, limiter, notes } = this.#okx;
    const { most, single = key, entersBook, echoes, timed } = operation;
    const items: unknown = most === undefined ? [input] : input;
    if (!Array.isArray(items) || !items.every(isFields))
      return decline(50002, `the body must be ${most ? "a list of objects" : "a JSON object"}`);
    const [first] = items;
    if (!first || items.length > (most ?? 1)) return decline(51000, `body must have 1 to ${most} items`);
    if (entersBook && (new Params({ expTime }, RULES).integer("expTime") ?? Infinity) < engine.now())
      decline(50036, "expTime has passed");
    if (items.length === 1) this.#spend(single, first);

    const reasons: string[] = [];
    const inTime = `${engine.now()}000`;
    const data = items.map((item) => {
      const echoed = Object.fromEntries(echoes.map((name) => [name, textIn(item, name)]));
      const row = timed ? { ...echoed, ts: String(engine.now()) } : echoed;
      try {
        if (items.length > 1) this.#spend(key, item);
        if (entersBook && !limiter.allows(this.#accountBucket))
          decline(50061, "the account's limit is spent");
        const result = notes.writing(() => operation.each(this.#okx, new Params(item, RULES)));
        return { ...row, sCode: "0", sMsg: "", ...result };
      } catch (error) {
        const { code, msg, reason = msg } = failure(error, operation);
        reasons.push(reason);
        return { ...row, sCode: code, sMsg: msg };
      }
    });
    const code = reasons.length === 0 ? "0" : reasons.length === items.length ? "1" : "2";
    return {
      code,
      msg: code === "1" && timed ? "All operations failed" : "",
      data,
      ...(timed && { inTime, outTime: `${engine.now()}000` }),
      reason: reasons.join("; ") || undefined,
    };
  }
}
