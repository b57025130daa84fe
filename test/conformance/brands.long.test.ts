import { conformsOnBrand } from "./targets.js";

const BLIND = ["trigger.list", "trigger.clientOrderId", "candles.old"] as const;
const NO_LEDGER = ["fundingPayments", "ledger", "ledgerDeposits"] as const;
const NO_SETTINGS = ["adjustMargin", "crossLeverage", "leverage", "marginMode", "positionMode"] as const;
const BARE = [...NO_LEDGER, ...NO_SETTINGS, "feeRates", "streams"] as const;

await conformsOnBrand({ brand: "bare" }, BLIND, BARE);
await conformsOnBrand({ brand: "bare", brandWays: { unknownPath: -1002 } }, BLIND, BARE);
await conformsOnBrand({ brand: "bare", brandWays: { triggers: "listed", needsOrderId: false } }, BLIND, BARE);
await conformsOnBrand(
  { brand: "bare", brandWays: { firedKeepsClientId: false, closingChases: false, reachedTrigger: "fired" } },
  BLIND,
  BARE,
);
await conformsOnBrand({ brand: "chainup", brandWays: { stopsFollowPosition: false } }, [], []);
await conformsOnBrand(
  { brand: "koinbay" },
  ["trigger.clientOrderId", "candles.old"],
  [...NO_LEDGER, "adjustMargin"],
);
