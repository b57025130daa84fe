import { conformsWhenLate } from "./targets.js";

// Each wire venue is as late as its adapter allows for.
const BYBIT = { ordersMs: 5000, positionsMs: 5000 };

await conformsWhenLate("bybit", BYBIT);
await conformsWhenLate("bybit", { ...BYBIT, ordersMs: 1000 });
await conformsWhenLate("bybit", { ...BYBIT, pushesMs: 0 }, { orderEntry: "socket" });
await conformsWhenLate("bybit-legacy", BYBIT);
await conformsWhenLate("futuresopenapi", { ordersMs: 5000, positionsMs: 60_000 });
await conformsWhenLate("paper", { ordersMs: 1000, positionsMs: 3000 });
