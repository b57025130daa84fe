import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Ajv } from "ajv";
import { loadConfig } from "perpkit";
import { afterAll, expect, test, vi } from "vitest";
import { configSchema } from "../../packages/connect/src/schema.js";

const schema = JSON.parse(JSON.stringify(await configSchema()));
const isValid = new Ajv({ allowUnionTypes: true, strictTypes: true }).compile(schema);
const folder = mkdtempSync(join(tmpdir(), "perpkit-schema-"));
afterAll(() => rmSync(folder, { recursive: true }));

function load(config: object) {
  vi.stubEnv("WHERE", "testnet").stubEnv("WAIT", "900");
  writeFileSync(join(folder, "venue.json"), JSON.stringify(config));
  return loadConfig(join(folder, "venue.json"));
}

test.each([
  { venue: "paper", $schema: "./node_modules/perpkit/dist/config.schema.json" },
  { venue: "paper", seed: 3, balances: { USDT: 100.5 }, follow: { venue: "bybit", environment: "demo" } },
  { venue: "bybit", apiKey: 123456, apiSecret: "s", environment: "${WHERE}", timeoutMs: "${WAIT}" },
  { venue: "bybit", orderEntry: "socket", rateLimit: false, risk: { maxOrderValue: "10", readOnly: true } },
  { venue: "bybit-legacy", rateLimit: { maxWaitMs: 5 }, streams: { pollMs: 200 } },
  { venue: "futuresopenapi", maxSlippage: 0.02, errorCodes: { "-1147": "insufficient_funds" } },
  { venue: "futuresopenapi", risk: null, rateLimit: null, streams: null, errorCodes: null },
  { venue: "paper", balances: null, follow: { venue: "okx", risk: null } },
  { venue: "paper", follow: null },
  { venue: "backtest", fees: null },
])("the schema and the loader both accept %j", async (config) => {
  expect([isValid(config), isValid.errors]).toEqual([true, null]);
  expect((await load(config)).venue).toBe(config.venue);
});

test.each([
  {},
  { venue: "nowhere" },
  { venue: "bybit", apikey: "k" },
  { venue: "bybit", maxSlippage: 0.02 },
  { venue: "bybit", timeoutMs: 0 },
  { venue: "bybit", environment: "prod" },
  { venue: "bybit", onEvent: "log" },
  { venue: "bybit", risk: { maxOrder: 1 } },
  { venue: "bybit", follow: { venue: "bybit" } },
  { venue: "paper", follow: { venue: "paper" } },
  { venue: "paper", follow: { venue: "bybit", seed: 1 } },
  { venue: "bybit", timeoutMs: null },
  { venue: "bybit", risk: { readOnly: null } },
  { venue: "backtest", history: [null] },
])("the schema and the loader both refuse %j", async (config) => {
  expect(isValid(config)).toBe(false);
  await expect(load(config)).rejects.toMatchObject({ kind: "config" });
});
