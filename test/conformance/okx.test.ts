import { conformsOverHttp, conformsWhenLate } from "./targets.js";

conformsOverHttp("okx", {});
conformsWhenLate("okx", { ordersMs: 5000, positionsMs: 5000 });
conformsWhenLate("okx", { ordersMs: 1000, positionsMs: 5000, pushesMs: 0 });
