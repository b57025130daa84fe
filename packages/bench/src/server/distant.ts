// The venue as one client sees it from afar: TLS and gzip behind a link, with an account and counts of its own.

import { createServer } from "node:https";
import type { Distance, Flow, Traffic } from "../contract.js";
import { openAccount } from "./account.js";
import type { Identity } from "./certificate.js";
import { listenerOf, portOf } from "./http.js";
import { createLink } from "./link.js";
import { serveSockets } from "./sockets.js";
import { nothingSeen, type Routes, take } from "./venue.js";

export interface DistantVenue {
  readonly port: number;
  /** What has passed since this was last called. */
  traffic(): Traffic;
  close(): void;
}

function noFlow(): Flow {
  return { connections: 0, downloaded: 0, firstAt: undefined };
}

export async function openDistant(
  shared: Routes,
  identity: Identity,
  distance: Distance,
): Promise<DistantVenue> {
  const [tally, flow, account] = [nothingSeen(), noFlow(), openAccount()];
  const listener = listenerOf({ routes: { ...shared, ...account.routes }, tally, compresses: true });
  // The link closes idle connections, and like a load balancer it does not announce when.
  const https = createServer({ ...identity, keepAliveTimeout: 0 }, listener);
  serveSockets(https, tally, account.subscribe);
  const link = createLink(await portOf(https), distance, flow);
  return {
    port: await portOf(link),
    traffic: () => ({ ...take(tally, nothingSeen()), ...take(flow, noFlow()) }),
    close() {
      link.close();
      https.close().closeAllConnections();
    },
  };
}
