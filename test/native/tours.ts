import { BYBIT } from "./bybit.js";
import { BYBIT_LEGACY } from "./bybit-legacy.js";
import { FUTURESOPENAPI } from "./futuresopenapi.js";
import { OKX } from "./okx.js";
import type { WireVenue } from "./stub.js";

export const TOURS: Record<
  Exclude<WireVenue, "binance">,
  Record<string, (call: any, scene: any) => Promise<void>>
> = {
  bybit: BYBIT,
  "bybit-legacy": BYBIT_LEGACY,
  futuresopenapi: FUTURESOPENAPI,
  okx: OKX,
};
