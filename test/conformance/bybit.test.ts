import { conformsOverHttp } from "./targets.js";

await conformsOverHttp("bybit", { transport: "ky" });
