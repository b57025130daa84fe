import { type LimitedRange, ok, type RowLimit } from "@perpkit/core/adapter";
import fc from "fast-check";
import { expect, it } from "vitest";
import { counting } from "../../common.js";
import { readHistory } from "./history-pages.js";

interface Row {
  readonly seq: number;
  readonly time: number;
}

const history = (count: number, perTime: number): Row[] =>
  Array.from({ length: count }, (_, seq) => ({ seq, time: Math.floor(seq / perTime) }));

/** Serves rows in a direction that the reader has to find out. It keeps every `nth` row. */
async function read(rows: Row[], range: LimitedRange, { isRising = false, size = 50, nth = 1 }) {
  const served = isRising ? rows : rows.toReversed();
  let requests = 0;
  const got = await readHistory<Row>(range, {
    ...counting<Row>(
      ({ time }) => time,
      ({ seq }) => (seq % nth === 0 ? String(seq) : undefined),
    ),
    direction: "newest first",
    compare: (a, b) => a.seq - b.seq,
    async fetch(page) {
      requests++;
      const total = size < 50 ? served.length : undefined;
      return ok({ rows: served.slice((page - 1) * size, page * size), total });
    },
  });
  return { rows: wanted((got as any).right, range, nth), requests };
}

function wanted(rows: Row[], { since, until, rowLimit: limit }: LimitedRange, nth = 1): Row[] {
  const within = rows.filter(({ seq, time }) => seq % nth === 0 && time >= since && time < until);
  if (!limit) return within;
  return limit.keep === "first" ? within.slice(0, limit.count) : within.slice(-limit.count);
}

it("gives the wanted rows of a range, whichever way the list runs and however small its pages", async () => {
  const limit = fc.record<RowLimit>({
    count: fc.integer({ min: 1, max: 150 }),
    keep: fc.constantFrom("first", "last"),
  });
  const range = fc.record({
    since: fc.nat(100),
    until: fc.nat(300),
    rowLimit: fc.option(limit, { nil: undefined }),
  });
  const venue = fc.record({
    isRising: fc.boolean(),
    size: fc.constantFrom(50, 20),
    nth: fc.constantFrom(1, 7),
  });
  const property = fc.asyncProperty(fc.nat(700), range, venue, async (count, range, venue) => {
    const rows = history(count, 3);
    expect((await read(rows, range, venue)).rows).toEqual(wanted(rows, range, venue.nth));
  });
  await fc.assert(property, { numRuns: 500, seed: 1 });
});

// The far end of 100 pages is found in 7 doublings and 6 halvings.
it.each([
  ["last", false, 1],
  ["first", true, 1],
  ["first", false, 16],
  ["last", true, 16],
] as const)(
  "reads the %s 10 of 5,000 rows, rising: %s, in at most %i requests",
  async (keep, isRising, most) => {
    const rows = history(5000, 1);
    const range = { since: 0, until: 9000, rowLimit: { count: 10, keep } };
    const got = await read(rows, range, { isRising });
    expect(got.rows).toEqual(wanted(rows, range));
    expect(got.requests).toBeLessThanOrEqual(most);
  },
);

it("stops at the end of the range in a list that runs oldest first", async () => {
  expect((await read(history(5000, 1), { since: 0, until: 70 }, { isRising: true })).requests).toBe(2);
});
