import { conformsOnBrand } from "./targets.js";

const BLIND = ["trigger.list", "trigger.clientOrderId", "candles.old"] as const;

conformsOnBrand({ brand: "bare" }, BLIND);
conformsOnBrand({ brand: "bare", brandWays: { unknownPath: -1002 } }, BLIND);
conformsOnBrand({ brand: "bare", brandWays: { triggers: "listed", needsOrderId: false } }, BLIND);
conformsOnBrand(
  { brand: "bare", brandWays: { firedKeepsClientId: false, closingChases: false, reachedTrigger: "fired" } },
  BLIND,
);
conformsOnBrand({ brand: "chainup", brandWays: { stopsFollowPosition: false } }, []);
conformsOnBrand({ brand: "koinbay" }, ["trigger.clientOrderId", "candles.old"]);
