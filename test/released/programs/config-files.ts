import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { connect, loadConfig } from "perpkit";
import { createSimulator } from "perpkit/simulator";

const symbol = "BTC/USD:BTC";
const TRADED = ["bybit.yaml", "bybit-legacy.json", "futuresopenapi.yaml", "paper.yaml", "paper-follow.yaml"];

for (const file of TRADED) {
  const server = await createSimulator().listen();
  const { baseUrl, apiKey, apiSecret } = server.config("bybit");
  Object.assign(process.env, { VENUE_URL: baseUrl, VENUE_KEY: apiKey, VENUE_SECRET: apiSecret });
  const exchange = await connect({ ...(await loadConfig(`configs/${file}`)), onEvent() {} });

  await exchange.moveToPosition(symbol, 100);
  assert.equal(String(await exchange.getNetPosition(symbol)), "100", file);
  const tooLarge = exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: 3000 });
  await assert.rejects(tooLarge, { kind: "risk_limit" }, file);
  await exchange.close();
  await server.close();
}

// These two name real venues, so they are only read.
const testnet = await loadConfig("configs/testnet.yaml");
assert.deepEqual([testnet.environment, testnet.apiKey], ["testnet", "00123456789012345678901"]);
assert.equal(JSON.parse(JSON.stringify(testnet)).apiSecret, "[hidden]");
const branded = await loadConfig(new URL("../../configs/brand.yaml", import.meta.url));
assert.equal(branded.venue === "futuresopenapi" && branded.brand, "koinbay");

const require = createRequire(import.meta.url);
assert.match(require("perpkit/config.schema.json").$schema, /json-schema/);
assert.equal(require("perpkit/package.json").name, "perpkit");
assert.equal(require("perpkit").connect, connect);
