// A raw signed client, written from OKX's signing rules.

import { createHmac } from "node:crypto";
import { HOST } from "../../client.fixture.js";
import type { Simulator } from "../../index.js";

export const SWAP = "BTC-USDT-SWAP";
export const PASSPHRASE = "Simulator-passphrase-1";

export const sign = (text: string) => createHmac("sha256", "simulator-secret").update(text).digest("base64");

/** The reply's envelope, with its HTTP status. */
export const okxClient =
  (sim: Simulator) =>
  async (call: string, params: object = {}, extra: object = {}): Promise<any> => {
    const [method, name] = call.split(" ");
    const query = method === "GET" ? String(new URLSearchParams(params as any)) : "";
    const path = `/api/v5/${name}${query && `?${query}`}`;
    const body = method === "GET" ? undefined : JSON.stringify(params);
    const now = new Date(sim.engine.now()).toISOString();
    const headers = {
      "Content-Type": "application/json",
      "OK-ACCESS-KEY": "simulator-key",
      "OK-ACCESS-PASSPHRASE": PASSPHRASE,
      "OK-ACCESS-TIMESTAMP": now,
      "OK-ACCESS-SIGN": sign(`${now}${method}${path}${body ?? ""}`),
      ...extra,
    };
    const reply = await sim.fetch(`${HOST}${path}`, { method, headers, body });
    const isJson = reply.headers.get("content-type")?.includes("json");
    return { status: reply.status, ...(isJson ? ((await reply.json()) as object) : {}) };
  };

/** A market buy of one contract, unless told otherwise. */
export const order = (fields: object = {}) => ({
  instId: SWAP,
  tdMode: "cross",
  side: "buy",
  ordType: "market",
  sz: "1",
  ...fields,
});

export const limit = (px: string, fields: object = {}) => order({ ordType: "limit", px, ...fields });
