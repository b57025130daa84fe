import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Engine } from "perpkit/simulator";
import { expect, onTestFinished, test } from "vitest";
import { makeMarket } from "../../packages/examples/src/market-maker.js";
import { failureOf, INVERSE, VENUES } from "../support.js";
import { openWatched, runScript, until } from "./support.js";

const OPTIONS = { symbol: INVERSE, quantity: "100", maxInventory: "200", spread: "0.001" };

function quoted(engine: Engine, ...quotes: string[]) {
  const text = () => engine.openOrders().map(({ side, price }) => `${side} ${price}`);
  return until(() => expect(text().sort()).toEqual(quotes));
}

test.each(VENUES)("the market maker follows the book and keeps its limit on %s", async (venue) => {
  const { exchange, engine, simulator } = await openWatched(venue);
  const stop = new AbortController();
  const inventories: string[] = [];
  const running = makeMarket(exchange, {
    ...OPTIONS,
    signal: stop.signal,
    onFill: (_, inventory) => inventories.push(String(inventory)),
  });
  await quoted(engine, "buy 59940", "sell 60060");

  engine.setPrice(INVERSE, "60040");
  await quoted(engine, "buy 59979.9", "sell 60100.1");
  expect(engine.orders()).toHaveLength(exchange.capabilities.amend ? 2 : 4);

  const sellInto = (quantity: string) => engine.trade(INVERSE, { side: "sell", price: "59900", quantity });
  sellInto("30");
  simulator.faults.dropConnections();
  sellInto("70");
  await quoted(engine, "buy 59979.9", "sell 60100.1");
  sellInto("100");
  await until(() => expect(inventories).toEqual(["30", "100", "200"]));

  // At its limit it moves the ask and shows no bid, until the ask is taken.
  engine.setPrice(INVERSE, "60000");
  await quoted(engine, "sell 60060");
  engine.trade(INVERSE, { side: "buy", price: "60060", quantity: "100" });
  await quoted(engine, "buy 59940", "sell 60060");

  stop.abort();
  await running;
  expect(inventories).toEqual(["30", "100", "200", "100"]);
  expect(engine.openOrders()).toEqual([]);
  await until(() => expect(simulator.stats.openSockets).toBe(0));
});

test("the market maker withdraws its quotes when a stream fails", async () => {
  const { exchange, engine, simulator } = await openWatched("bybit");
  const failure = failureOf(makeMarket(exchange, { ...OPTIONS, signal: new AbortController().signal }));
  await quoted(engine, "buy 59940", "sell 60060");
  await until(() => expect(simulator.stats.openSockets).toBe(2));
  simulator.faults.set({ rate: 1, kinds: ["refuse_login"] });
  simulator.faults.dropConnections();
  expect((await failure).kind).toBe("auth");
  expect(engine.openOrders()).toEqual([]);
});

test("the runner takes a config file, and stops cleanly on Ctrl-C", async () => {
  const { engine, server } = await openWatched("bybit");
  const folder = await mkdtemp(join(tmpdir(), "perpkit-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, "venue.json");
  await writeFile(file, JSON.stringify(server.config("bybit")));

  const { child, exited } = runScript(
    "packages/examples/src/market-maker-run.ts",
    file,
    INVERSE,
    "100",
    "200",
  );
  await quoted(engine, "buy 59940", "sell 60060");
  child.kill("SIGINT");
  expect(await exited).toEqual({ code: 0, output: "Stopped with a position of 0.\n" });
  expect(engine.openOrders()).toEqual([]);
});
