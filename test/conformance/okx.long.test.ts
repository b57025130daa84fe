import { conformsWhenLate } from "./targets.js";

await conformsWhenLate("okx", { ordersMs: 5000, positionsMs: 5000 });
await conformsWhenLate("okx", { ordersMs: 1000, positionsMs: 5000, pushesMs: 0 });
