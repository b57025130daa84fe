// Runs the market maker on the venue that a config file names, until Ctrl-C.

import { connect, loadConfig } from "perpkit";
import { makeMarket } from "./market-maker.js";

const [file, symbol, quantity, maxInventory, spread = "0.001"] = process.argv.slice(2);
if (!file || !symbol || !quantity || !maxInventory) {
  console.error("Usage: market-maker-run <config file> <symbol> <quantity> <max inventory> [spread]");
  process.exit(2);
}

const exchange = await connect(await loadConfig(file));
const stop = new AbortController();
process.once("SIGINT", () => stop.abort()).once("SIGTERM", () => stop.abort());
try {
  await makeMarket(exchange, {
    symbol,
    quantity,
    maxInventory,
    spread,
    signal: stop.signal,
    onFill: (fill, inventory) =>
      console.log(`${fill.side} ${fill.quantity} at ${fill.price}, inventory ${inventory}`),
  });
  console.log(`Stopped with a position of ${await exchange.getNetPosition(symbol)}.`);
} finally {
  await exchange.close();
}
