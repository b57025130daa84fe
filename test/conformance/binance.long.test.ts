import { conformsWhenLate } from "./targets.js";

await conformsWhenLate("binance", { ordersMs: 5000, positionsMs: 5000 });
await conformsWhenLate("binance", { ordersMs: 1000, positionsMs: 5000, pushesMs: 0 });
