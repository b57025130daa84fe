import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { LimitedRange, RowLimit } from "./contract/adapter.js";
import { byTime, type TimedList } from "./paging-by-time.js";
import { ok, unwrap } from "./result.js";

const WEEK = 7 * 86_400_000;

interface Row {
  readonly id: string;
  readonly time: number;
  readonly isWanted: boolean;
}

const rowsAt = (times: number[], list = "a"): Row[] =>
  times.map((time, index) => ({ id: `${list}${index}`, time, isWanted: true }));
const spaced = (count: number, start: number, stepMs: number) =>
  rowsAt(Array.from({ length: count }, (_, index) => start + index * stepMs));

/** Reads lists that are given oldest first. As on Bybit, only an empty page has no cursor. */
async function read(lists: Row[][], range: LimitedRange, pageSize = 100, spanMs = WEEK) {
  let requests = 0;
  const serve =
    (rows: Row[]): TimedList<Row> =>
    async ({ since, until }, cursor = "0") => {
      requests++;
      const within = rows.filter(({ time }) => time >= since && time < until).reverse();
      const page = within.slice(Number(cursor), Number(cursor) + pageSize);
      return ok({ rows: page, cursor: page.length > 0 ? String(Number(cursor) + page.length) : undefined });
    };
  const rows = await byTime<Row>(range, {
    lists: lists.map(serve),
    spanMs,
    pageSize,
    timeOf: ({ time }) => time,
    keyOf: ({ id, isWanted }) => (isWanted ? id : undefined),
  });
  const sorted = unwrap(rows)
    .filter(({ isWanted }) => isWanted)
    .sort((a, b) => a.time - b.time);
  return { rows: sorted, requests };
}

const kept = (rows: Row[], { count, keep }: RowLimit) =>
  keep === "first" ? rows.slice(0, count) : rows.slice(-count);

it("gives the rows that a whole read gives, in its order, however they bunch", async () => {
  const time = fc.oneof(fc.nat(1000), fc.integer({ min: 500, max: 503 }), fc.integer({ min: 0, max: 20 }));
  const list = fc.array(fc.record({ time, isWanted: fc.boolean() }), { maxLength: 80, size: "max" });
  const limit = fc.record({ count: fc.integer({ min: 1, max: 30 }), keep: fc.constantFrom("first", "last") });
  const property = fc.asyncProperty(fc.tuple(list, list), limit, fc.nat(600), async (drawn, limit, since) => {
    const lists = drawn.map((rows, name) =>
      rows.toSorted((a, b) => a.time - b.time).map((row, index) => ({ ...row, id: `${name} ${index}` })),
    );
    const range = { since, until: 900 };
    const whole = await read(lists, range, 3, 300);
    const bounded = await read(lists, { ...range, rowLimit: limit }, 3, 300);
    expect(kept(bounded.rows, limit)).toEqual(kept(whole.rows, limit));
  });
  await fc.assert(property, { numRuns: 500, seed: 1 });
});

describe("of 5,000 rows in pages of 100", () => {
  const even = spaced(5000, 0, 120_000);
  const burst = spaced(5000, WEEK - 86_400_000, 10);
  const instant = spaced(5000, 1000, 0);

  it.each([
    ["the latest 10", even, "last", 10, 1],
    ["the latest 250", even, "last", 250, 3],
    ["the latest 10 of one millisecond", instant, "last", 10, 1],
    ["the first 10", even, "first", 10, 3],
    ["the first 1,000", even, "first", 1000, 13],
    ["the first 10 of a burst", burst, "first", 10, 16],
    ["the first 1,000 of a burst", burst, "first", 1000, 28],
  ] as const)("%s take few requests", async (_name, rows, keep, count, most) => {
    const limit = { count, keep };
    const got = await read([rows], { since: 0, until: WEEK, rowLimit: limit });
    expect(kept(got.rows, limit)).toEqual(kept(rows, limit));
    expect(got.requests).toBeLessThanOrEqual(most);
  });
});

it("stops every list at the window in which one has filled the limit", async () => {
  const limit = { count: 10, keep: "first" } as const;
  const { requests } = await read([[], spaced(20, 0, 1000)], {
    since: 0,
    until: 100 * WEEK,
    rowLimit: limit,
  });
  expect(requests).toBe(3);
});

it("reads a list whole if it turns out not to be newest first", async () => {
  const rows = spaced(9, 0, 1000);
  const limit = { count: 2, keep: "last" } as const;
  const got = await read([rows.toReversed()], { since: 0, until: WEEK, rowLimit: limit }, 3);
  expect(kept(got.rows, limit)).toEqual(rows.slice(-2));
});
