import { type CheckedConfig, ownStreamUrl } from "@perpkit/core/adapter";

/** Where an OKX account is registered, which decides its hosts. `us` covers Australia. */
export type Region = "global" | "eea" | "us" | "tr";

export interface Hosts {
  readonly rest: string;
  readonly stream: string;
}

const SUBDOMAINS: Readonly<Record<Region, readonly [rest: string, live: string, demo: string]>> = {
  global: ["openapi", "ws", "wspap"],
  eea: ["eea", "wseea", "wseeapap"],
  us: ["us", "wsus", "wsuspap"],
  tr: ["tr", "ws", "wspap"],
};

/** Demo trading has sockets of its own, and shares the live REST host. */
export function hostsFor(config: CheckedConfig & { readonly region?: Region | undefined }): Hosts {
  const [rest, live, demo] = SUBDOMAINS[config.region ?? "global"];
  return {
    rest: config.baseUrl ?? `https://${rest}.okx.com`,
    stream: ownStreamUrl(config) ?? `wss://${config.environment === "demo" ? demo : live}.okx.com`,
  };
}
