import { isLeft, ok } from "@perpkit/core/adapter";
import { describe, expect, it } from "vitest";
import { readWindow, type TimedSource } from "./paging.js";

type Row = { id: number; time: number };

const rowsAt = (times: number[]): Row[] => times.map((time, index) => ({ id: index + 1, time }));
const spread = (count: number, gapMs: number) =>
  Array.from({ length: count }, (_, index) => 1000 + index * gapMs);

describe.each(["oldest", "newest"])("a list that keeps the %s rows of an overfull window", (end) => {
  function listOf(rows: Row[], hasIds: boolean) {
    const inside = ({ startTime = 0, endTime = 0 }) =>
      rows.filter(({ time }) => time >= startTime && time <= endTime);
    const list: TimedSource<Row> & { requests: number } = {
      requests: 0,
      pageSize: 10,
      timeOf: ({ time }) => time,
      async fetch(query) {
        list.requests++;
        return ok(end === "oldest" ? inside(query).slice(0, 10) : inside(query).slice(-10));
      },
      byId: hasIds
        ? {
            idOf: ({ id }) => String(id),
            fetch: async (from, query) =>
              ok(
                inside(query)
                  .filter(({ id }) => id >= Number(from))
                  .slice(0, 10),
              ),
          }
        : undefined,
    };
    return list;
  }

  async function idsIn(list: TimedSource<Row>) {
    const read = await readWindow(list, { since: 0, until: 1e9 });
    if (isLeft(read)) throw read.left;
    return [...new Set(read.right.map((row) => (row as Row).id))].sort((a, b) => a - b);
  }

  it.each([
    ["spread out", spread(95, 7)],
    ["in threes", spread(32, 1).flatMap((time) => [time, time, time])],
    ["piled in one millisecond", [5, ...spread(35, 0), 2000]],
  ])("is read whole with rows %s", async (_, times) => {
    const rows = rowsAt(times);
    const list = listOf(rows, true);
    expect(await idsIn(list)).toEqual(rows.map(({ id }) => id));
    expect(list.requests).toBeLessThan(30);
  });

  it("fails where it cannot be read whole", async () => {
    await expect(idsIn(listOf(rowsAt(spread(35, 0)), false))).rejects.toThrow(
      /10 rows or more at 1970-01-01T00:00:01/,
    );
  });
});
