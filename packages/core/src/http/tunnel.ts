// The way through an HTTP proxy.

import http from "node:http";
import https from "node:https";
import { isIP, isIPv6, type Socket } from "node:net";
import { unescape as decode } from "node:querystring";
import { DETACHED } from "../time/clock.js";
import type { Lifetime } from "../time/lifetime.js";
import { networkCode, SendError } from "./transport.js";

/** Where a tunnel leads. One that is `detached` does not keep a finished program running while it opens. */
export interface Destination {
  readonly host: string;
  readonly port: string | number;
  readonly detached: boolean;
}

/** Opens a tunnel, or rejects with a `SendError`. It carries nothing but the proxy's own login. */
export type Tunneler = (destination: Destination) => Promise<Socket>;

export function tunneler(proxy: string, lifetime: Lifetime, timeoutMs: number): Tunneler {
  const url = new URL(proxy);
  const client = url.protocol === "https:" ? https : http;
  const [hostname, port] = [url.hostname.replace(/^\[|\]$/g, ""), url.port];
  const auth = url.username || url.password ? `${decode(url.username)}:${decode(url.password)}` : undefined;
  const login = auth ? { "Proxy-Authorization": `Basic ${Buffer.from(auth).toString("base64")}` } : {};
  // Left alone, Node would check the proxy's certificate against the Host header, which names the venue.
  const servername = isIP(hostname) ? "" : hostname;

  return (to) =>
    new Promise((resolve, reject) => {
      const path = `${isIPv6(to.host) ? `[${to.host}]` : to.host}:${to.port}`;
      const headers = { Host: path, Connection: "keep-alive", ...login };
      const options = { hostname, port, servername, method: "CONNECT", path, headers, agent: false };
      // The length headers of an answer to CONNECT mean nothing, and some proxies send ones that conflict.
      const request = client.request({ ...options, insecureHTTPParser: true });
      const stopWaiting = (): void => {
        cancelTimer();
        stopListening();
      };
      const giveUp = (message: string, kind: "unavailable" | "config" = "unavailable"): void => {
        stopWaiting();
        request.destroy();
        reject(new SendError({ kind, message, sent: false }));
      };
      const cancelTimer = lifetime.clock.after(
        timeoutMs,
        () => giveUp(`The proxy opened no tunnel within ${timeoutMs} ms.`),
        DETACHED,
      );
      const stopListening = lifetime.onEnd(undefined, () => giveUp("The exchange is closed."));
      if (to.detached) request.once("socket", (socket) => socket.unref());
      request.on("error", (error) =>
        giveUp(`The proxy could not be reached (${networkCode(error)}). Check proxy.`),
      );
      request.on("connect", ({ statusCode = 0 }, socket, head) => {
        if (statusCode < 200 || statusCode > 299) {
          socket.destroy();
          if (statusCode === 407)
            giveUp("The proxy refused its credentials (HTTP 407). Check proxy.", "config");
          else giveUp(`The proxy refused a tunnel to the venue (HTTP ${statusCode}).`);
          return;
        }
        stopWaiting();
        if (head.length > 0) socket.unshift(head);
        resolve(socket.setNoDelay(true));
      });
      request.end();
    });
}
