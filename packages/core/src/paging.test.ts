import { describe, expect, it } from "vitest";
import { byCursor, byNumber, byShiftingNumber, byWindow, type Page } from "./paging.js";
import { fail, ok, unwrap } from "./result.js";

const down = fail("unavailable", "Down.");
const pageOf = (rows: number[], page: number) => ok({ rows: rows.slice((page - 1) * 2, page * 2) });

describe("byCursor", () => {
  const walk = (pages: Record<string, Page<number>>) =>
    byCursor(async (cursor = "start") => (pages[cursor] ? ok(pages[cursor]) : down));
  const start = { rows: [1, 2], cursor: "a" };

  it.each([
    ["no cursor", { a: { rows: [3], cursor: undefined } }],
    ["an empty cursor", { a: { rows: [3], cursor: "" } }],
    ["an empty page", { a: { rows: [3], cursor: "b" }, b: { rows: [], cursor: "c" } }],
    ["a repeated cursor", { a: { rows: [3], cursor: "a" } }],
    ["the last page sent again", { a: { rows: [3], cursor: "b" }, b: { rows: [3], cursor: "b" } }],
  ])("ends at %s, with each row once", async (_name, rest) => {
    expect(await walk({ start, ...rest })).toEqual(ok([1, 2, 3]));
  });

  it("fails whole if a later page fails", async () => {
    expect(await walk({ start })).toBe(down);
  });

  it("gives up on a list without end", async () => {
    const endless = await byCursor(async (cursor = "0") =>
      ok({ rows: [1], cursor: String(Number(cursor) + 1) }),
    );
    expect(endless).toMatchObject({ left: { kind: "bad_reply" } });
  });
});

describe("byNumber", () => {
  it.each([[[]], [[1]], [[1, 2]], [[1, 2, 3, 4, 5]]])("reads all of %j", async (rows) => {
    expect(await byNumber(2, async (page) => pageOf(rows, page))).toEqual(ok(rows));
  });

  it("goes on past a short page while the total says that there is more", async () => {
    const rows = await byNumber(100, async (page) => ok({ rows: [page], total: 3 }));
    expect(rows).toEqual(ok([1, 2, 3]));
  });

  it("stops at a page that is enough", async () => {
    const rows = await byNumber(
      2,
      async (page) => pageOf([1, 2, 3, 4, 5], page),
      (page) => page.includes(3),
    );
    expect(rows).toEqual(ok([1, 2, 3, 4]));
  });

  it("fails if the venue ignores the page number, or a page fails", async () => {
    expect(await byNumber(2, async () => ok({ rows: [1, 2] }))).toMatchObject({
      left: { kind: "bad_reply" },
    });
    expect(await byNumber(2, async (page) => (page === 1 ? ok({ rows: [1, 2] }) : down))).toBe(down);
  });
});

describe("byShiftingNumber", () => {
  it.each([1, 2, 3, 4])("misses no row when the first leaves after request %i", async (leavesAfter) => {
    const rows = [1, 2, 3, 4, 5];
    let requests = 0;
    const read = await byShiftingNumber(2, async (page) => {
      const reply = pageOf(rows, page);
      if (++requests === leavesAfter) rows.shift();
      return reply;
    });
    expect(unwrap(read)).toEqual(expect.arrayContaining([2, 3, 4, 5]));
  });

  it("reads a list of less than a page once", async () => {
    expect(await byShiftingNumber(2, async (page) => pageOf([1], page))).toEqual(ok([1]));
  });
});

describe("byWindow", () => {
  const windows = (since: number, until: number) =>
    byWindow({ since, until }, 10, async (window) => ok([`${window.since}-${window.until}`]));

  it("covers the range exactly, oldest first", async () => {
    expect(await windows(5, 31)).toEqual(ok(["5-15", "15-25", "25-31"]));
    expect(await windows(5, 15)).toEqual(ok(["5-15"]));
    expect(await windows(5, 5)).toEqual(ok([]));
  });

  it("refuses a range that would take too many requests", async () => {
    expect(await windows(0, 1e9)).toMatchObject({ left: { kind: "invalid_request" } });
  });
});
