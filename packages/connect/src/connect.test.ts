import { createSimulator } from "@perpkit/simulator";
import { expect, onTestFinished, test, vi } from "vitest";
import { connect } from "./index.js";

const KEYS = { apiKey: "key", apiSecret: "hunter2" };
const LOCAL = { baseUrl: "http://127.0.0.1:2" };

test.each<[object, string]>([
  [
    { venue: undefined },
    "venue is missing. Use one of: bybit, bybit-legacy, futuresopenapi, binance, okx, paper, backtest.",
  ],
  [{ venue: "bybit_legacy" }, 'Did you mean "bybit-legacy"?'],
  [{ ...LOCAL, secret: "hunter2" }, 'secret is not a known field. Did you mean "apiSecret"?'],
  [{ ...LOCAL, maxSlippage: 0.01 }, "maxSlippage is not a known field."],
  [KEYS, "environment is missing."],
  [{ ...KEYS, environment: undefined }, "environment is missing."],
  [{ ...LOCAL, apiKey: "key" }, "apiSecret is missing, though apiKey is set."],
  [{ ...LOCAL, ...KEYS, apiKey: "" }, "apiKey is empty."],
  [{ ...LOCAL, ...KEYS, apiKey: 123 }, "apiKey must be a string."],
  [{ ...LOCAL, ...KEYS, apiSecret: "hunter2\u200B" }, "apiSecret holds a space or a character"],
  [{ ...KEYS, baseUrl: "http://venue.invalid" }, "baseUrl would send keys unencrypted."],
  [{ ...LOCAL, ...KEYS, streamUrl: "ws://venue.invalid" }, "streamUrl would send keys unencrypted."],
  [{ baseUrl: "127.0.0.1:2" }, "baseUrl must be a URL that starts with https:// or http://."],
  [{ ...LOCAL, timeoutMs: Number.NaN }, "timeoutMs must be a whole number from 1 to 3600000, not NaN."],
  [
    { ...LOCAL, risk: { maxPriceDeviation: 5 } },
    "risk.maxPriceDeviation must be a plain decimal above 0 and below 1",
  ],
  [{ ...LOCAL, transport: "direct" }, 'fetch cannot be used with transport "direct".'],
  [{ ...LOCAL, proxy: "http://127.0.0.1:2" }, "proxy cannot be used with fetch"],
  [{ venue: "futuresopenapi" }, "baseUrl is missing."],
  [{ venue: "paper", follow: "bybit" }, "In follow: The config must be an object"],
])("%j is refused before anything is sent", async (fields, message) => {
  const fetch = vi.fn();
  const error = await connect({ venue: "bybit", fetch, ...fields } as any).catch((failure) => failure);
  expect(error).toMatchObject({
    name: "ExchangeError",
    kind: "config",
    message: expect.stringContaining(message),
  });
  expect(error.message).not.toContain("hunter2");
  expect(fetch).not.toHaveBeenCalled();
});

test.each([undefined, null, "paper", []])("%j is not a config", async (config) => {
  await expect(connect(config as any)).rejects.toThrow("The config must be an object");
});

test("a typo in paper's own fields is refused before the followed venue is reached", async () => {
  const simulator = createSimulator();
  const follow = { ...simulator.config("bybit"), fetch: simulator.fetch };
  await expect(connect({ venue: "paper", sead: 1, follow } as any)).rejects.toThrow('Did you mean "seed"?');
  expect(simulator.stats.requests).toBe(0);
});

test("closing paper closes the venue that it follows", async () => {
  const simulator = createSimulator();
  const server = await simulator.listen();
  onTestFinished(() => server.close());
  const exchange = await connect({ venue: "paper", follow: { venue: "bybit", baseUrl: server.url } });
  await exchange.watchOrderBook("BTC/USDT:USDT").next();
  expect(simulator.stats.openSockets).toBeGreaterThan(0);
  await exchange.close();
  await vi.waitFor(() => expect(simulator.stats.openSockets).toBe(0), 10_000);
});
