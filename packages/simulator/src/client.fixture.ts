// Raw signed clients for the fronts, written from the venues' signing rules.

import { createHmac } from "node:crypto";
import { once } from "node:events";
import { gunzipSync } from "node:zlib";
import { parse } from "lossless-json";
import { vi } from "vitest";
import WebSocket from "ws";
import { createSimulator, type Simulator, type SimulatorOptions } from "./index.js";

export const HOST = "http://127.0.0.1:2";
export const NOW = 1_700_000_000_000;
export const BTC = "BTC/USDT:USDT";
export const INVERSE = "BTC/USD:BTC";

export const hmac = (text: string) => createHmac("sha256", "simulator-secret").update(text).digest("hex");

/** A simulator whose clock stands still. */
export const still = (options: SimulatorOptions = {}) =>
  createSimulator({ clock: () => NOW, rateLimits: false, ...options });

/** Decimals become strings, and absent fields go. */
export const plain = (value: unknown): any => JSON.parse(JSON.stringify(value));

/** Every number comes as the text that was sent. */
const digits = (text: string): any => parse(text, null, (number) => number);

const queryOf = (params: object) =>
  Object.entries(params)
    .map(([name, value]) => `${name}=${value}`)
    .join("&");

export function v5Request(
  sim: Simulator,
  call: string,
  params: object = {},
  host = HOST,
  signal?: AbortSignal,
) {
  const [method, path] = call.split(" ");
  const payload = method === "GET" ? queryOf(params) : JSON.stringify(params);
  const now = String(sim.engine.now());
  const headers = {
    "X-BAPI-API-KEY": "simulator-key",
    "X-BAPI-TIMESTAMP": now,
    "X-BAPI-RECV-WINDOW": "5000",
    "X-BAPI-SIGN": hmac(`${now}simulator-key5000${payload}`),
  };
  if (method === "GET") return new Request(`${host}/v5/${path}?${payload}`, { headers, signal });
  return new Request(`${host}/v5/${path}`, { method, headers, body: payload, signal });
}

export const v5Client =
  (sim: Simulator) =>
  async (call: string, params?: object): Promise<any> =>
    (await sim.fetch(v5Request(sim, call, params))).json();

export const legacyClient =
  (sim: Simulator) =>
  async (call: string, params: object = {}) => {
    const [method, path] = call.split(" ");
    const all = { api_key: "simulator-key", timestamp: sim.engine.now(), ...params };
    const signed = {
      ...all,
      sign: hmac(queryOf(Object.fromEntries(Object.entries(all).sort(([a], [b]) => (a < b ? -1 : 1))))),
    };
    const reply = await (method === "GET"
      ? sim.fetch(`${HOST}${path}?${new URLSearchParams(signed as any)}`)
      : sim.fetch(`${HOST}${path}`, { method, body: JSON.stringify(signed) }));
    return reply.ok ? digits(await reply.text()) : { status: reply.status };
  };

export const futuresClient =
  (sim: Simulator, prefix = "") =>
  async (call: string, params: object = {}, extra: object = {}) => {
    const [method, name] = call.split(" ");
    const query = method === "GET" ? queryOf(params) : "";
    const path = `/fapi/v1/${name}${query && `?${query}`}`;
    const body = method === "GET" ? undefined : JSON.stringify(params);
    const now = String(sim.engine.now());
    const headers = {
      "Content-Type": "application/json",
      "X-CH-APIKEY": "simulator-key",
      "X-CH-TS": now,
      "X-CH-SIGN": hmac(`${now}${method}${path}${body ?? ""}`),
      ...extra,
    };
    const reply = await sim.fetch(`${HOST}${prefix}${path}`, { method, headers, body });
    return reply.ok ? digits(await reply.text()) : { status: reply.status };
  };

export const until = <A>(condition: () => A) => vi.waitUntil(condition, { timeout: 20_000, interval: 2 });

export async function openSocket(url: string) {
  const socket = new WebSocket(url.replace("http", "ws"));
  const frames: any[] = [];
  socket.on("message", (data: Buffer, binary) =>
    frames.push(JSON.parse(String(binary ? gunzipSync(data) : data))),
  );
  await once(socket, "open");
  const send = (frame: object) => socket.send(JSON.stringify(frame));
  const next = async () => (await until(() => frames.length > 0)) && frames.shift();
  const ask = (frame: object) => {
    send(frame);
    return next();
  };
  /** On a V5 socket: everything sent before the answer to a ping. */
  const drain = async () => {
    send({ op: "ping" });
    await until(() => frames.some(({ op }) => op === "ping" || op === "pong"));
    return frames.splice(0).slice(0, -1);
  };
  return { send, next, ask, drain, frames, closed: () => until(() => socket.readyState === socket.CLOSED) };
}

export function authFrame(sim: Simulator) {
  const expires = sim.engine.now() + 60_000;
  return { op: "auth", args: ["simulator-key", expires, hmac(`GET/realtime${expires}`)] };
}
