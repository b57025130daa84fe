import { conformsOverHttp } from "./targets.js";

await conformsOverHttp("bybit", { transport: "direct" });
await conformsOverHttp("bybit", { orderEntry: "socket" });
