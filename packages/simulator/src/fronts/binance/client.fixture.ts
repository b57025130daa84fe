// A raw client, written from the venue's signing rules.

import { parse } from "lossless-json";
import { onTestFinished } from "vitest";
import { HOST, hmac, NOW } from "../../client.fixture.js";
import { createSimulator, createVirtualTime, type SimulatorOptions } from "../../index.js";

export const ROOT = `${HOST}/binance`;

/** Every number comes as the text that was sent. */
export const digits = (text: string): any => parse(text, null, (number) => number);

export const BUY = {
  symbol: "BTCUSDT",
  side: "BUY",
  type: "LIMIT",
  timeInForce: "GTC",
  quantity: "0.5",
  price: "59000",
};
export const MARKET = { symbol: "BTCUSDT", side: "BUY", type: "MARKET", quantity: "0.5" };
export const STOP = {
  ...MARKET,
  algoType: "CONDITIONAL",
  side: "SELL",
  type: "STOP_MARKET",
  triggerPrice: "59000",
};

/** A simulator in virtual time, with clients. A call is `METHOD name`, or `METHOD v3/name`. */
export function venue(options: SimulatorOptions = {}) {
  const time = createVirtualTime({ start: NOW });
  const sim = createSimulator({ time, rateLimits: false, ...options });
  const pass = (ms: number) => time.run(time.sleep(ms));
  const request = (family: string, call: string, params: object = {}) => {
    const [method, name = ""] = call.split(" ");
    const all = Object.entries({ timestamp: sim.engine.now(), ...params }).filter(
      ([, value]) => value !== undefined,
    );
    const query = String(new URLSearchParams(all as any));
    const path = `${ROOT}/${family}/${/^v\d\//.test(name) ? name : `v1/${name}`}`;
    return sim.fetch(`${path}?${query}&signature=${hmac(query)}`, {
      method,
      headers: { "X-MBX-APIKEY": "simulator-key" },
    });
  };
  const client = (family: string) => async (call: string, params?: object) =>
    digits(await (await request(family, call, params)).text());

  async function socket(path: string) {
    const raw: any = sim.openSocket(ROOT.replace("http", "ws") + path);
    const frames: any[] = [];
    const state = { isOpen: true, pings: 0 };
    raw.on("message", (data: Buffer) => frames.push(digits(String(data))));
    raw.on("close", () => Object.assign(state, { isOpen: false }));
    raw.on("ping", () => state.pings++);
    onTestFinished(() => raw.terminate());
    await pass(3);
    const drain = async () => {
      await pass(3);
      return frames.splice(0);
    };
    const ask = (frame: object) => {
      raw.send(JSON.stringify(frame));
      return drain();
    };
    return { raw, state, drain, ask };
  }

  return { sim, engine: sim.engine, pass, request, fapi: client("fapi"), dapi: client("dapi"), socket };
}
