import type { CommonConfig } from "@perpkit/core";
import type { NativeOf, Venue } from "@perpkit/core/adapter";
import { createAdapter } from "./adapter.js";
import type * as endpoints from "./endpoints/index.js";
import { type CheckedSettings, type FuturesOpenApiSettings, SETTINGS } from "./settings.js";

export type { BrandName } from "./brands.js";
export type { FuturesOpenApiSettings };

/** The config of `futuresopenapi`. It needs `baseUrl`, or `brand` and the `live` environment. */
export interface FuturesOpenApiConfig extends CommonConfig, FuturesOpenApiSettings {
  /** The white-label futures API that ChainUP brands run. */
  readonly venue: "futuresopenapi";
}

/** The venue's own `fapi/v1` endpoints. Their volumes are contracts. */
export type FuturesOpenApiNative = NativeOf<typeof endpoints>;

/** The white-label futures API that ChainUP brands run. */
export const futuresOpenApi: Venue<CheckedSettings, FuturesOpenApiNative> = {
  name: "futuresopenapi",
  settings: SETTINGS,
  doctor: async () => (await import("./doctor.js")).doctor,
  create: createAdapter,
};
