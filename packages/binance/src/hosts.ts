import type { MarketKind } from "@perpkit/core";
import type { CheckedConfig } from "@perpkit/core/adapter";

/** The addresses of one family of contracts. */
export interface Hosts {
  readonly rest: string;
  readonly stream: string;
}

/** Linear contracts are Binance's USDⓈ-M family, and inverse ones its COIN-M. */
export type ByFamily<A> = Readonly<Record<MarketKind, A>>;

export const FAMILIES: readonly MarketKind[] = ["linear", "inverse"];
export const FAMILY_NAMES: ByFamily<string> = { linear: "USDⓈ-M", inverse: "COIN-M" };

const LIVE: ByFamily<Hosts> = {
  linear: { rest: "https://fapi.binance.com", stream: "wss://fstream.binance.com" },
  inverse: { rest: "https://dapi.binance.com", stream: "wss://dstream.binance.com" },
};

/** Binance's testnet has become its demo trading. */
const DEMO: ByFamily<Hosts> = {
  linear: { rest: "https://demo-fapi.binance.com", stream: "wss://fstream.binancefuture.com" },
  inverse: { rest: "https://demo-dapi.binance.com", stream: "wss://dstream.binancefuture.com" },
};

/** An address in the config stands for both families, whose paths tell them apart. */
export function hostsFor({ environment = "live", baseUrl, streamUrl }: CheckedConfig): ByFamily<Hosts> {
  const builtIn = environment === "live" ? LIVE : DEMO;
  const own = ({ rest, stream }: Hosts): Hosts => ({
    rest: baseUrl ?? rest,
    stream: streamUrl ?? baseUrl?.replace(/^http/, "ws") ?? stream,
  });
  return { linear: own(builtIn.linear), inverse: own(builtIn.inverse) };
}

export function familyOfPath(path: string): MarketKind {
  return path.startsWith("/dapi/") ? "inverse" : "linear";
}
