// Keeps a rate budget in a Redis of its own, through the app's ioredis.

import assert from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { connect } from "perpkit";
import { redisStore } from "perpkit/redis";
import { createSimulator } from "perpkit/simulator";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

async function main() {
  const port = await freePort();
  const store = redisStore({ url: `redis://127.0.0.1:${port}`, prefix: "app", timeoutMs: 10_000 });
  const redis = spawn("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""]);
  try {
    for await (const line of createInterface(redis.stdout)) if (/ready to accept/i.test(line)) break;
    const simulator = createSimulator();
    const events = [];
    const exchange = await connect({
      ...simulator.config("bybit"),
      fetch: simulator.fetch,
      openSocket: simulator.openSocket,
      rateLimit: { store },
      onEvent: (event) => events.push(event.reason),
    });
    await exchange.getPositions({ symbol: "BTC/USDT:USDT" });
    await exchange.close();
    assert.ok(!events.includes("store_lost"), "The store was lost.");
    // One script tests the connection, and at least one takes from the budget.
    const stats = execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", port, "info", "commandstats"], {
      encoding: "utf8",
    });
    const scripts = [...stats.matchAll(/cmdstat_eval\w*:calls=(\d+)/g)].reduce(
      (sum, [, calls]) => sum + Number(calls),
      0,
    );
    assert.ok(scripts >= 2, stats);
  } finally {
    redis.kill();
  }
}

void main();
