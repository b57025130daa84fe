import type { Environment } from "@perpkit/core";
import { type CheckedConfig, ownStreamUrl } from "@perpkit/core/adapter";

export interface Hosts {
  readonly rest: string;
  readonly publicStream: string;
  readonly privateStream: string;
}

const LIVE_STREAM = "wss://stream.bybit.com";
const TESTNET_STREAM = "wss://stream-testnet.bybit.com";

const HOSTS: Readonly<Record<Environment, Hosts>> = {
  live: { rest: "https://api.bybit.com", publicStream: LIVE_STREAM, privateStream: LIVE_STREAM },
  testnet: {
    rest: "https://api-testnet.bybit.com",
    publicStream: TESTNET_STREAM,
    privateStream: TESTNET_STREAM,
  },
  // Demo trading runs on live prices, and has no public socket of its own.
  demo: {
    rest: "https://api-demo.bybit.com",
    publicStream: LIVE_STREAM,
    privateStream: "wss://stream-demo.bybit.com",
  },
};

export function hostsFor(config: CheckedConfig): Hosts {
  const builtIn = HOSTS[config.environment ?? "live"];
  const stream = ownStreamUrl(config);
  return {
    rest: config.baseUrl ?? builtIn.rest,
    publicStream: stream ?? builtIn.publicStream,
    privateStream: stream ?? builtIn.privateStream,
  };
}
