// Reading an account's open orders so that no failure hides the rest.

import { isLeft } from "fp-ts/lib/Either.js";
import { decode } from "./codecs/codec.js";
import { field, id as idCodec } from "./codecs/index.js";
import type { Gap, Survey } from "./contract/adapter.js";
import type { ExchangeError } from "./errors.js";
import type { MarketDirectory } from "./markets.js";
import type { Market } from "./model/market.js";
import { isFinal, type Order } from "./model/order.js";
import { type AsyncResult, failedAs, ok, type Result } from "./result.js";
import type { Clock } from "./time/clock.js";
import { mapAll } from "./util/concurrency.js";

/** How long one of a contract's lists may hold up the next. */
const PATIENCE_MS = 1500;

/** How to read an order row that has not been decoded yet. */
export interface OrderRows {
  /** The row's order id, if that much can be read. */
  idOf(row: unknown): string | undefined;
  /** Decodes the row and maps it, or says why it cannot be read. */
  toOrder(row: unknown, market: Market): Result<Order>;
}

/** One of the lists in which a venue keeps a contract's open orders. */
export interface OrderList extends OrderRows {
  /** What it holds, in the singular, as in `trigger order`. */
  readonly holds: string;
  /** Hands each page to `keep` as it arrives, so that a later page can fail alone. */
  read(contract: string, keep: (rows: readonly unknown[]) => void): AsyncResult<unknown>;
}

/** A contract in the venue's list, whether or not it can be a market. */
export interface Contract {
  /** Absent if the row is too broken to tell. */
  readonly id: string | undefined;
  /** Its market, or why it cannot be one. */
  readonly market: Result<Market>;
  /** Set if the venue may rightly refuse to speak of it, as of a closed one. A refusal then means no orders. */
  readonly mayBeRefused: boolean;
}

/** A field of an undecoded row, if it is a name or an id. */
export function textAt(row: unknown, name: string): string | undefined {
  const text = decode(field(name, idCodec), row);
  return isLeft(text) ? undefined : text.right;
}

/** One survey with the orders and the gaps of all the parts. */
export function joinSurveys(parts: readonly Survey[]): Survey {
  return { orders: parts.flatMap(({ orders }) => orders), gaps: parts.flatMap(({ gaps }) => gaps) };
}

/** The gap that a failed read leaves, or nothing after a success. */
export function gapIfFailed(what: string, read: Result<unknown>): Survey {
  return { orders: [], gaps: isLeft(read) ? [{ what, error: read.left }] : [] };
}

/** Maps one contract's rows. Those that cannot be read, or all if it has no market, are named in a gap. */
export function surveyRows(
  contract: string,
  market: Result<Market>,
  rows: readonly unknown[],
  reader: OrderRows,
): Survey {
  const orders: Order[] = [];
  const unread = new Set<string | undefined>();
  let error: ExchangeError | undefined;
  for (const row of rows) {
    const order = isLeft(market) ? market : reader.toOrder(row, market.right);
    if (isLeft(order)) {
      unread.add(reader.idOf(row));
      error ??= order.left;
    } else orders.push(order.right);
  }
  const gaps: Gap[] = error ? [{ what: `${inWords([...unread])} in ${contract}`, error }] : [];
  return { orders: stillOpen(orders), gaps };
}

/**
 * Surveys a venue that lists orders by contract. The known markets are read while the contract list is fetched
 * afresh, and then whatever else that list has. A contract's lists are read in the order given. Behind one that
 * is slow, the next is also read early, for the sake of `found`.
 */
export async function surveyContracts(
  {
    markets,
    clock,
  }: {
    /** The markets that are known already. */
    readonly markets: MarketDirectory;
    /** Tells when a list is slow. */
    readonly clock: Clock;
  },
  lists: readonly OrderList[],
  fetchContracts: () => AsyncResult<Contract[]>,
  found?: (orders: readonly Order[]) => void,
): Promise<Survey> {
  const known = markets.all;
  const knownIds = new Set(known.map(({ id }) => id));

  async function surveyOne({ id, market, mayBeRefused }: Contract): Promise<Survey> {
    if (id === undefined) return gapIfFailed("any order in a contract whose name is unreadable", market);
    const parts: Survey[] = [];
    const readOut = (list: OrderList, pages: (readonly unknown[])[]): AsyncResult<unknown> =>
      list.read(id, (rows) => {
        pages.push(rows);
        found?.(surveyRows(id, market, rows, list).orders);
      });
    for (const [index, list] of lists.entries()) {
      const pages: (readonly unknown[])[] = [];
      const next = lists[index + 1];
      let early: Promise<unknown> | undefined;
      const cancel = clock.after(PATIENCE_MS, () => {
        early = next && found && readOut(next, []).catch(() => undefined);
      });
      const read = await readOut(list, pages).finally(cancel);
      await early;
      const rows = pages.flat();
      parts.push(surveyRows(id, market, rows, list));
      if (mayBeRefused && rows.length === 0 && failedAs(read, "invalid_request", "rejected")) continue;
      parts.push(gapIfFailed(`any ${rows.length > 0 ? "other " : ""}${list.holds} in ${id}`, read));
    }
    const { orders, gaps } = joinSurveys(parts);
    return { orders: stillOpen(orders), gaps };
  }

  async function surveyOthers(): Promise<Survey[]> {
    const listed = await fetchContracts();
    if (isLeft(listed)) return [gapIfFailed("any order in a contract that is new or was skipped", listed)];
    const byId = new Map(listed.right.map((contract) => [contract.id, contract]));
    const others = [...byId.values()].filter(({ id }) => id === undefined || !knownIds.has(id));
    return mapAll(others, ({ market, ...rest }) =>
      surveyOne({ ...rest, market: isLeft(market) ? market : markets.admit(market.right) }),
    );
  }

  const parts = await Promise.all([
    mapAll(known, (market) => surveyOne({ id: market.id, market: ok(market), mayBeRefused: !market.active })),
    surveyOthers(),
  ]);
  return joinSurveys(parts.flat());
}

/** An order that was read twice keeps its later state. */
function stillOpen(orders: readonly Order[]): Order[] {
  return [...new Map(orders.map((order) => [order.id, order])).values()].filter((order) => !isFinal(order));
}

function inWords(ids: readonly (string | undefined)[]): string {
  const named = ids.filter((id) => id !== undefined);
  const last = named.pop();
  const nameless = ids.includes(undefined) ? "at least one order without a readable id" : undefined;
  const listed = named.length > 0 ? `orders ${named.join(", ")} and ${last}` : last && `order ${last}`;
  return [listed, nameless].filter((part) => part !== undefined).join(", and ");
}
