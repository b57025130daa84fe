import { BYBIT } from "./bybit.js";
import { BYBIT_LEGACY } from "./bybit-legacy.js";
import { FUTURESOPENAPI } from "./futuresopenapi.js";
import type { WireVenue } from "./stub.js";

export const TOURS: Record<WireVenue, Record<string, (call: any, scene: any) => Promise<void>>> = {
  bybit: BYBIT,
  "bybit-legacy": BYBIT_LEGACY,
  futuresopenapi: FUTURESOPENAPI,
};
