import type { Decimal } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import type { Query } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import type { Catalog } from "../../wire/catalog.js";
import type { Feed } from "../../wire/feed-set.js";
import type { RefusalCodes } from "../../wire/front.js";
import { decline, type FrontContext } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { familyOf, INSTRUMENT_TYPES, typeOf } from "./instruments.js";
import type { Notes } from "./notes.js";

export interface Okx extends FrontContext {
  readonly catalog: Catalog;
  readonly notes: Notes;
  /** By symbol and margin mode: the leverage of the mode that the engine is not in. */
  readonly spareLeverage: Map<string, Decimal>;
  /** By tag: how to stop each countdown of `cancel-all-after`. */
  readonly countdowns: Map<string, () => void>;
  /** Starts acting on orders that end or fire. Until an order needs that, the front costs the engine nothing. */
  watchOrders(): void;
  /** Starts a feed of one market, and gives the way to stop it. */
  follow(symbol: string, feed: Feed): () => void;
}

interface Limited {
  /** Requests in two seconds, or in `windowMs`. */
  readonly limit: number;
  readonly windowMs?: number;
  /** The parameter for each value of which the limit counts apart. */
  readonly per?: string;
  readonly codes?: RefusalCodes;
}

export interface Call extends Limited {
  run(okx: Okx, params: Params): readonly unknown[];
}

/** A write that gives each item an `sCode`. */
export interface Operation extends Limited {
  /** Set if the body is a list, to its greatest length. */
  readonly most?: number;
  /** The endpoint whose limit a list of one counts against. */
  readonly single?: string;
  /** Set on placing and amending, which obey `expTime` and share the account's limit. */
  readonly entersBook?: boolean;
  /** The fields of a reply that repeat those of the request, or are empty. */
  readonly echoes: readonly string[];
  /** Whether replies have `ts`, `inTime` and `outTime`. */
  readonly timed?: boolean;
  each(okx: Okx, params: Params): object;
}

/** By method, and path under `/api/v5`. */
export type Endpoints = Readonly<Record<string, Call | Operation>>;

export const WEEK_MS: number = 7 * DAY_MS;
export const QUARTER_MS: number = 90 * DAY_MS;

export function isListed({ delistedAt }: EngineMarket): boolean {
  return delistedAt === undefined;
}

export function marketOf({ catalog }: Okx, params: Params): EngineMarket {
  const name = params.need("instId");
  const market = catalog.find(name);
  return market && isListed(market) ? market : decline(51001, `${name} is not listed`);
}

export function isHedged({ engine }: Okx, symbol?: string): boolean {
  return engine.settings(symbol).positionMode === "hedge";
}

/** The markets that a list is about. */
export interface Scope {
  readonly symbol: string | undefined;
  covers(row: { readonly symbol: string | undefined }): boolean;
}

export function scopeOf({ catalog, engine }: Okx, params: Params, needsType = false): Scope {
  const type = params.oneOf("instType", INSTRUMENT_TYPES);
  if (needsType && !type) params.missing("instType");
  const families = params.text("instFamily")?.split(",");
  const symbols = params
    .text("instId")
    ?.split(",")
    .map((name) => catalog.find(name)?.symbol ?? decline(51001, `${name} is not listed`));
  return {
    symbol: symbols?.length === 1 ? symbols[0] : undefined,
    covers({ symbol }) {
      if (symbol === undefined || catalog.name(symbol) === "") return false;
      const market = engine.market(symbol);
      const isNamed = (symbols?.includes(symbol) ?? true) && (families?.includes(familyOf(market)) ?? true);
      return isNamed && (type ?? typeOf(market)) === typeOf(market);
    },
  };
}

export function marketsIn(okx: Okx, params: Params, needsType = true): EngineMarket[] {
  const { covers } = scopeOf(okx, params, needsType);
  return okx.catalog.all().filter((market) => isListed(market) && covers(market));
}

/** The page that a request asks for. `after` means older, and the newest rows survive the limit. */
export function pageOf(params: Params, idOf: (id: string) => string = String): Query<unknown> {
  const [after, before] = [params.digits("after"), params.digits("before")];
  return {
    newestFirst: true,
    beforeId: after && idOf(after),
    afterId: before && idOf(before),
    limit: params.limit(100, 100),
  };
}

/** The span that `begin` and `end`, both inclusive, select out of what is kept. */
export function spanOf({ engine }: Okx, params: Params, keptMs: number): { since: number; until: number } {
  return {
    since: Math.max(params.integer("begin") ?? 0, engine.now() - keptMs),
    until: (params.integer("end") ?? Infinity) + 1,
  };
}

const FIRST_BILL = 2_600_000_000_000_000_001n;

/** A row's id with 19 digits, so that a client which reads it as a float is caught. */
export function billId(rowId: string): string {
  return String(FIRST_BILL + BigInt(rowId));
}

export function rowId(bill: string): string {
  return BigInt(bill) > FIRST_BILL ? String(BigInt(bill) - FIRST_BILL) : "0";
}

/** A client id or a tag. */
export function readLabel(params: Params, name: string, most = 32): string | undefined {
  const label = params.text(name);
  const isValid = label === undefined || (label.length <= most && /^[A-Za-z0-9]+$/.test(label));
  return isValid ? label : params.refuse(name, `must be at most ${most} letters and digits`);
}
