import { conformsOnBrand } from "./targets.js";

const BLIND = ["trigger.list", "trigger.clientOrderId"] as const;

conformsOnBrand({ brand: "bare" }, BLIND);
conformsOnBrand({ brand: "bare", brandWays: { unknownPath: -1002 } }, BLIND);
conformsOnBrand({ brand: "bare", brandWays: { triggers: "listed", needsOrderId: false } }, BLIND);
conformsOnBrand({ brand: "koinbay" }, ["trigger.clientOrderId"]);
