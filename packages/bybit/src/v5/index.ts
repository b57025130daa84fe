import type { CommonConfig } from "@perpkit/core";
import { type NativeOf, setting, type Venue } from "@perpkit/core/adapter";
import { createAdapter } from "./adapter.js";
import type * as endpoints from "./endpoints/index.js";
import type { BybitSettings } from "./session.js";

export type { BybitSettings };

/** The config of `bybit`. `apiSecret` is an HMAC secret or an RSA private key in PEM form. */
export interface BybitConfig extends CommonConfig, BybitSettings {
  /** Bybit V5, on a unified trading account. */
  readonly venue: "bybit";
}

/** Bybit's own V5 endpoints. */
export type BybitNative = NativeOf<typeof endpoints>;

/** Bybit V5: linear and inverse derivatives on a unified trading account. */
export const bybit: Venue<BybitSettings, BybitNative> = {
  name: "bybit",
  settings: {
    orderEntry: setting.choice("Whether orders travel by REST or over the trade socket", ["rest", "socket"]),
  },
  doctor: async () => (await import("./doctor.js")).doctor,
  create: createAdapter,
};
