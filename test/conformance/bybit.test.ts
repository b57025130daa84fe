import { conformsOverHttp } from "./targets.js";

conformsOverHttp("bybit", { transport: "ky" });
conformsOverHttp("bybit", { transport: "direct" });
conformsOverHttp("bybit", { orderEntry: "socket" });
