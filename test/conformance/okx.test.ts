import { conformsOverHttp } from "./targets.js";

await conformsOverHttp("okx", {});
