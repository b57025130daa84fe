import { decline, jsonReply, type WireReply } from "../../wire/front.js";
import { type Fields, isFields, type Params, parseFields, toJson } from "../../wire/params.js";
import type { SocketSession } from "../../wire/peer.js";
import type { Guard } from "./auth.js";
import type { Binance, Endpoint } from "./context.js";
import { usualFailure } from "./errors.js";
import type { Meter } from "./meter.js";
import { WITHOUT_IDS } from "./order-rows.js";
import { type Outcome, routeOf, run } from "./routes.js";
import { keepUpForADay } from "./stream-socket.js";

const METHODS = new Map([
  ["order.place", "POST v1/order"],
  ["order.modify", "PUT v1/order"],
  ["order.cancel", "DELETE v1/order"],
  ["order.status", "GET v1/order"],
  ["algoOrder.place", "POST v1/algoOrder"],
  ["algoOrder.cancel", "DELETE v1/algoOrder"],
]);

const CONNECTING: Endpoint = { weight: 5, run: () => undefined };

/** Every parameter but the signature, sorted by name and not encoded. */
function signedText(fields: Fields, params: Params): string {
  const names = Object.keys(fields).filter((name) => name !== "signature");
  return names
    .sort()
    .map((name) => `${name}=${params.text(name) ?? ""}`)
    .join("&");
}

/** Orders over a socket. Each request is signed, unless the session has logged on. */
export function socketApi(binance: Binance, guard: Guard, meter: Meter): SocketSession {
  const { engine, credentials, family } = binance;
  return (peer) => {
    const connectedSince = engine.now();
    let authorizedSince: number | null = null;
    const status = (): object => ({
      apiKey: authorizedSince === null ? null : credentials.apiKey,
      authorizedSince,
      connectedSince,
      returnRateLimits: true,
      serverTime: engine.now(),
    });

    function authenticate(fields: Fields, params: Params): void {
      guard.checkKey(params.need("apiKey"));
      guard.checkSignature(signedText(fields, params), params.need("signature"));
    }

    function session(method: string, fields: Fields, isRefused: boolean): Outcome {
      const change = (_binance: Binance, params: Params): object => {
        if (method === "session.logon") {
          guard.checkTime(params);
          authenticate(fields, params);
          if (!guard.isEd25519) decline(-4056, "only an Ed25519 key can log on");
          if (isRefused) decline(-1022, "the login was refused");
          authorizedSince = engine.now();
        } else if (method === "session.logout") authorizedSince = null;
        return status();
      };
      return run(binance, meter, { weight: 2, run: change }, fields, () => undefined);
    }

    function call(key: string, endpoint: Endpoint, fields: Fields, wasLoggedOn: boolean): Outcome {
      return run(binance, meter, endpoint, fields, (params) => {
        guard.checkTime(params);
        if (!wasLoggedOn || params.text("signature")) authenticate(fields, params);
        if (!key.startsWith("GET")) guard.checkWritable();
      });
    }

    function message(text: string): void {
      const { id = null, method: given, params } = parseFields(text) ?? {};
      const [method, fields] = [typeof given === "string" ? given : "", isFields(params) ? params : {}];
      const key = (family === "fapi" || !method.startsWith("algo") ? METHODS.get(method) : undefined) ?? "";
      const endpoint = routeOf(family, key);
      const reply = ({ status, body, reason }: Outcome): WireReply => {
        const rateLimits = meter.counts(endpoint?.orders !== undefined);
        const frame = { id, status, [status === 200 ? "result" : "error"]: body, rateLimits };
        return { ...jsonReply(toJson(frame)), reason };
      };
      if (/^session\.(logon|logout|status)$/.test(method)) {
        const fault = method === "session.logon" ? peer.loginFault() : undefined;
        const answer = (): void =>
          peer.send(reply(meter.ban() ?? session(method, fields, fault?.kind === "refuse_login")).body);
        if (fault?.kind === "delay_login") peer.timers.after(fault.delayMs, answer);
        else answer();
        return;
      }
      const wasLoggedOn = authorizedSince !== null;
      peer.serve(method, text, {
        venue: "binance",
        handle: () =>
          reply(meter.ban() ?? (endpoint ? call(key, endpoint, fields, wasLoggedOn) : usualFailure(-1020))),
        withoutIds: WITHOUT_IDS,
        throttled: () => reply(usualFailure(-1003)),
        broken: () => reply(usualFailure(-1007)),
      });
    }

    keepUpForADay(peer);
    if (run(binance, meter, CONNECTING, {}, () => undefined).status !== 200)
      peer.timers.after(0, () => peer.close());
    return { message };
  };
}
