import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { get } from "node:https";
import { buffer } from "node:stream/consumers";
import { connect } from "node:tls";
import { gunzipSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { coinAt, times, USUAL_MARKETS } from "../scenario.js";
import { selfSigned } from "./certificate.js";
import { type DistantVenue, openDistant } from "./distant.js";
import { HOST } from "./http.js";
import { v5Routes } from "./v5.js";

const identity = selfSigned(HOST);

async function open(idleMs = 60_000): Promise<DistantVenue> {
  const routes = v5Routes({ markets: USUAL_MARKETS, orders: 0, fills: 0 });
  const venue = await openDistant(routes, identity, { roundTripMs: 2, idleMs });
  onTestFinished(venue.close);
  return venue;
}

it("gzips for a client that asks, and counts the bytes as they travel", async () => {
  const { port, traffic } = await open();
  const download = async (headers: Record<string, string>) => {
    const path = "/v5/market/instruments-info?category=linear&limit=1000";
    const request = get({ host: HOST, port, path, headers, ca: identity.cert, agent: false });
    const [reply] = await once(request, "response");
    return buffer(reply as IncomingMessage);
  };
  const packed = await download({ "Accept-Encoding": "gzip, br" });
  const seen = traffic();
  const plain = await download({});
  expect(String(gunzipSync(packed))).toBe(String(plain));
  expect(seen).toMatchObject({ requests: 1, connections: 1, fault: undefined });
  expect(seen.downloaded).toBeGreaterThan(packed.length);
  expect(seen.downloaded).toBeLessThan(plain.length);
  // Rows that repeated one another would make the download look smaller than it is.
  expect(packed.length / USUAL_MARKETS).toBeGreaterThan(60);
});

it("is refused by a client that was not given its certificate", async () => {
  const [error] = await once(connect({ host: HOST, port: (await open()).port }), "error");
  expect(error.code).toBe("DEPTH_ZERO_SELF_SIGNED_CERT");
});

it("closes a connection that is idle", async () => {
  const socket = connect({ host: HOST, port: (await open(50)).port, ca: identity.cert });
  await new Promise((resolve) =>
    socket
      .on("error", () => {})
      .on("close", resolve)
      .resume(),
  );
  expect(socket.destroyed).toBe(true);
});

it("gives every market a name of its own", () => {
  expect(new Set(times(10_000, coinAt)).size).toBe(10_000);
});
