import { conformsOverHttp } from "./targets.js";

conformsOverHttp("futuresopenapi", { transport: "ky" });
conformsOverHttp("futuresopenapi", { transport: "direct" });
conformsOverHttp("futuresopenapi", { brand: "zke", versionHeader: true });
