// `npm run check:streams`: the long runs behind the figures in docs/streams.md. It fails on any wrong result.

import assert from "node:assert/strict";
import { heapGrowth } from "./heap.js";
import { soak } from "./soak.js";

const EVENTS = 100_000;
const MAX_GROWTH_BYTES = 2 * 1024 * 1024;
const seed = Number(process.argv[2] ?? 1);

for (const venue of ["bybit", "futuresopenapi", "bybit-legacy", "binance", "okx"] as const) {
  console.log(`${venue}, seed ${seed}: ${JSON.stringify(await soak(venue, EVENTS, seed))}`);
}

// An update costs a gzip on futuresopenapi and a request on bybit-legacy, so they get fewer.
const UPDATES = [
  ["bybit", 1_000_000],
  ["paper", 1_000_000],
  ["futuresopenapi", 100_000],
  ["bybit-legacy", 5000],
  ["binance", 5000],
  ["okx", 5000],
] as const;

for (const [venue, updates] of UPDATES) {
  for (const reader of ["merge", "race"] as const) {
    const bytes = await heapGrowth(venue, reader, updates);
    console.log(`${venue}, ${reader}, ${updates} updates: the heap grew by ${Math.round(bytes / 1024)} KiB`);
    assert.ok(bytes < MAX_GROWTH_BYTES, "The heap is not flat.");
  }
}
