import { conformsOverHttp, conformsWhenLate } from "./targets.js";

conformsOverHttp("binance", {});
conformsWhenLate("binance", { ordersMs: 5000, positionsMs: 5000 });
conformsWhenLate("binance", { ordersMs: 1000, positionsMs: 5000, pushesMs: 0 });
