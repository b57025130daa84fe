import type { CommonConfig } from "@perpkit/core";
import type { Venue } from "@perpkit/core/adapter";
import { type BinanceNative, createAdapter } from "./adapter.js";

export type { BinanceNative };

/** The config of `binance`. `apiSecret` is an HMAC secret, or an RSA or Ed25519 private key in PEM form. */
export interface BinanceConfig extends CommonConfig {
  /** Binance futures, both USDⓈ-M and COIN-M. */
  readonly venue: "binance";
}

/** Binance futures: USDⓈ-M as the linear markets, and COIN-M as the inverse ones. */
export const binance: Venue<object, BinanceNative> = {
  name: "binance",
  settings: {},
  doctor: async () => (await import("./doctor.js")).doctor,
  create: createAdapter,
};
