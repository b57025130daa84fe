import { conformsOverHttp } from "./targets.js";

await conformsOverHttp("bybit-legacy", { transport: "direct" });
