// A script that drives the command by every flag, and reads its JSON and its exit codes.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { connect, loadConfig } from "perpkit";

const symbol = "BTC/USDT:USDT";
const env = { ...process.env, PERPKIT_CONFIG: "sim/bybit.yaml" };
const argsOf = (line: string) => ["node_modules/.bin/perpkit", ...line.split(" "), "--json"];

function perpkit(line: string, code = 0) {
  const { status, stdout, stderr } = spawnSync(process.execPath, argsOf(line), { env, encoding: "utf8" });
  assert.equal(status, code, `${line}: ${stdout}${stderr}`);
  return JSON.parse(stdout);
}

/** Runs a command that goes on until Ctrl-C, for as long as its first line is in use. */
async function during(line: string, use: (first: any) => unknown) {
  const child = spawn(process.execPath, argsOf(line), { env, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(child, "exit");
  try {
    await use(JSON.parse((await createInterface(child.stdout)[Symbol.asyncIterator]().next()).value));
  } finally {
    child.kill("SIGINT");
  }
  assert.deepEqual(await ended, [0, null], line);
}

const demo = perpkit("demo --seed 2");
assert.deepEqual([demo.seed, demo.agree], [2, true]);

await during("simulate --faults 0.05 --fault-kinds reset_after,lose_frame --clock-skew -500", ({ configs }) => {
  const venues = configs.slice(0, 3).map(({ venue }: { venue: string }) => venue);
  assert.deepEqual(venues, ["bybit", "bybit-legacy", "futuresopenapi"]);
});

await during("simulate --out sim --port 0 --seed 3 --tick 0 --hedge --no-rate-limits", async ({ url }) => {
  const config = await loadConfig("sim/bybit.yaml");
  assert.equal(config.baseUrl, url);
  const exchange = await connect(config);
  await exchange.moveToPosition(symbol, "0.02");
  await exchange.placeOrder({ symbol, side: "buy", type: "limit", quantity: "0.01", price: "59000" });
  await exchange.close();

  assert.equal(perpkit(`doctor --symbol ${symbol} --save report.json`).passed, true);
  assert.doesNotMatch(readFileSync("report.json", "utf8"), /simulator-key/);
  assert.equal(perpkit("markets BTCUSDT")[0].tickSize, "0.1");
  assert.equal(perpkit("ticker BTC/USD:BTC -c sim/bybit-legacy.yaml").last, "60000");
  assert.equal(perpkit(`positions ${symbol} --config sim/futuresopenapi.yaml`)[0].quantity, "0.02");
  assert.deepEqual(perpkit(`book ${symbol} --depth 1 --once`).bids, [{ price: "59999.9", quantity: "1" }]);
  await during(`book ${symbol} --live`, ({ asks }) => assert.equal(asks[0].price, "60000.1"));
  assert.equal(perpkit(`orders ${symbol}`)[0].price, "59000");
  // 0.02 x 60000.1 x 0.055%
  assert.equal(perpkit(`fills ${symbol} --since 12h --until 2100-01-01 --limit 1`)[0].fee, "0.6600011");
  assert.equal(perpkit("balance").find(({ currency }: any) => currency === "USDT").total, "999999.3399989");
  assert.equal(perpkit("ticker NOPE", 2).error.kind, "invalid_request");

  const canceled = perpkit(`cancel-all ${symbol} -y`);
  assert.deepEqual([canceled.before.length, canceled.left], [1, []]);
  const flat = perpkit("flatten --yes");
  assert.deepEqual([flat.legs[0].closed, flat.left, flat.openOrders], ["0.02", [], []]);
});
