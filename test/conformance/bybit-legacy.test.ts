import { conformsOverHttp } from "./targets.js";

conformsOverHttp("bybit-legacy", { transport: "ky" });
conformsOverHttp("bybit-legacy", { transport: "direct" });
