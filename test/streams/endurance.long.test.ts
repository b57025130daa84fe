import { expect, test } from "vitest";
import { WIRE_VENUES } from "../support.js";
import { heapGrowth } from "./heap.js";
import { soak } from "./soak.js";
import { SOCKET_VENUES } from "./support.js";

const MIB = 1024 * 1024;

test.each(WIRE_VENUES)("%s delivers the engine's fills, orders and books under faults", async (venue) => {
  const { fills, books, faults } = await soak(venue, 4000, 7);
  expect(fills).toBeGreaterThan(300);
  expect(books).toBeGreaterThan(0);
  if (venue !== "bybit-legacy") expect(faults).toBeGreaterThan(0);
});

test.each(["merge", "race"] as const)("a silent stream holds no memory under %s", async (reader) => {
  expect(await heapGrowth("paper", reader, 20_000)).toBeLessThan(MIB);
  for (const venue of SOCKET_VENUES) expect(await heapGrowth(venue, reader, 3000)).toBeLessThan(MIB);
});

test("the heap measurement notices a leak", async () => {
  expect(await heapGrowth("paper", "leaky", 3000)).toBeGreaterThan(MIB);
});
