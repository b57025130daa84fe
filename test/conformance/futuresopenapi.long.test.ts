import { conformsOverHttp } from "./targets.js";

await conformsOverHttp("futuresopenapi", { transport: "ky" });
await conformsOverHttp("futuresopenapi", { brand: "zke", versionHeader: true });
