import type { CommonConfig } from "@perpkit/core";
import { type NativeOf, setting, type Venue } from "@perpkit/core/adapter";
import { createAdapter } from "./adapter.js";
import type * as endpoints from "./endpoints/index.js";
import type { OkxSettings } from "./session.js";

export type { OkxSettings };

/** The config of `okx`. */
export interface OkxConfig extends CommonConfig, OkxSettings {
  /** OKX swaps and futures. */
  readonly venue: "okx";
}

/** OKX's own V5 endpoints. Their sizes are contracts. */
export type OkxNative = NativeOf<typeof endpoints>;

/** OKX: linear and inverse swaps and futures. */
export const okx: Venue<OkxSettings, OkxNative> = {
  name: "okx",
  settings: {
    passphrase: setting.passphrase("The passphrase that was chosen for the API key"),
    region: setting.choice("Where the account is registered", ["global", "eea", "us", "tr"]),
    marginMode: setting.choice("The margin mode in which new positions open", ["cross", "isolated"]),
  },
  doctor: async () => (await import("./doctor.js")).doctor,
  create: createAdapter,
};
