import { isLeft } from "fp-ts/lib/Either.js";
import type { LimitedRange, RowLimit, TimeRange } from "../contract/adapter.js";
import type { Account, Balance } from "../model/account.js";
import type { Position } from "../model/position.js";
import { all, type Result } from "../result.js";
import type { RangeOptions } from "./api.js";
import * as input from "./input.js";

/** Drops the repeats that overlapping pages leave, keeping the later reading, and sorts by time. */
export function oldestFirst<A>(
  rows: readonly A[],
  keyOf: (row: A) => string | number,
  timeOf: (row: A) => number,
): A[] {
  const unique = new Map<string | number, A>();
  for (const row of rows) unique.set(keyOf(row), row);
  return [...unique.values()].sort((a, b) => timeOf(a) - timeOf(b));
}

export function within({ since, until }: TimeRange, time: number): boolean {
  return time >= since && time < until;
}

/** A checked RangeOptions. */
export type RangeInput = Pick<RangeOptions, "since" | "until" | "limit">;

export function checkRange(options: RangeOptions | undefined): Result<RangeInput> {
  const range = all({
    since: input.optional(options?.since, (since) => input.moment("since", since)),
    until: input.optional(options?.until, (until) => input.moment("until", until)),
    limit: input.optional(options?.limit, (limit) => input.wholeNumber("limit", limit, 1, 10_000_000)),
  });
  if (isLeft(range)) return range;
  const { since, until } = range.right;
  const isBackwards = since !== undefined && until !== undefined && since > until;
  return isBackwards ? input.invalid(`since (${since}) is after until (${until}).`) : range;
}

/** The first `limit` rows of a range with a stated start, and otherwise the last. */
export function limited<A>(rows: A[], { since, limit }: RangeInput): A[] {
  if (limit === undefined) return rows;
  return since === undefined ? rows.slice(-limit) : rows.slice(0, limit);
}

/** What `limited` will keep, for an adapter to stop at. */
export function rowLimit({ since, limit }: RangeInput): RowLimit | undefined {
  return limit === undefined ? undefined : { count: limit, keep: since === undefined ? "last" : "first" };
}

export function legKey({ symbol, side }: Pick<Position, "symbol" | "side">): string {
  return `${symbol} ${side}`;
}

export function sortedBy<A>(rows: readonly A[], keyOf: (row: A) => string): A[] {
  return [...new Map(rows.map((row) => [keyOf(row), row]))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, row]) => row);
}

export function openLegs(positions: readonly Position[]): Position[] {
  return sortedBy(
    positions.filter(({ quantity }) => quantity.isPositive()),
    legKey,
  );
}

export function accountOf(balances: readonly Balance[]): Account {
  const held = balances.filter(({ total, equity }) => !total.isZero() || (equity && !equity.isZero()));
  return { balances: sortedBy(held, ({ currency }) => currency) };
}

/** An adapter may spread a range into its query, so the limit is kept out of that. */
export function forAdapter<Range extends LimitedRange>(range: Range): Range {
  return Object.defineProperty({ ...range }, "rowLimit", { enumerable: false });
}
