import { conformsWhenLate } from "./targets.js";

await conformsWhenLate("bybit", { ordersMs: 5000, positionsMs: 5000 });
