import type { CommonConfig } from "@perpkit/core";
import type { NativeOf, Venue } from "@perpkit/core/adapter";
import { createAdapter } from "./adapter.js";
import type * as endpoints from "./endpoints/index.js";

/** The config of `bybit-legacy`. */
export interface BybitLegacyConfig extends CommonConfig {
  /** Bybit's inverse API of 2018 to 2020, which Bybit has retired. */
  readonly venue: "bybit-legacy";
}

/** The 37 endpoints of Bybit's legacy inverse API. */
export type BybitLegacyNative = NativeOf<typeof endpoints>;

/** Bybit's inverse perpetual API of 2018 to 2020, which Bybit has retired. */
export const bybitLegacy: Venue<object, BybitLegacyNative> = {
  name: "bybit-legacy",
  settings: {},
  doctor: async () => (await import("./doctor.js")).doctor,
  create: createAdapter,
};
