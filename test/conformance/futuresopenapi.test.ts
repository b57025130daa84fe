import { conformsOverHttp } from "./targets.js";

await conformsOverHttp("futuresopenapi", { transport: "direct" });
