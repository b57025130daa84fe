import { conformsWhenLate } from "./targets.js";

// Each wire venue is as late as its adapter allows for.
const BYBIT = { ordersMs: 5000, positionsMs: 5000 };

conformsWhenLate("bybit", BYBIT);
conformsWhenLate("bybit", { ...BYBIT, ordersMs: 1000 });
conformsWhenLate("bybit", { ...BYBIT, pushesMs: 0 }, { orderEntry: "socket" });
conformsWhenLate("bybit-legacy", BYBIT);
conformsWhenLate("futuresopenapi", { ordersMs: 5000, positionsMs: 60_000 });
conformsWhenLate("paper", { ordersMs: 1000, positionsMs: 3000 });
