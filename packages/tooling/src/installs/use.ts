// What a newcomer does first with an install.

import assert from "node:assert";
import { run } from "../run.js";

const TRADE = `
  const exchange = await connect({ venue: "paper" });
  const order = await exchange.placeOrder({ symbol: "BTC/USDT:USDT", side: "buy", type: "market", quantity: "0.01" });
  console.log(String((await exchange.waitForOrder(order)).filled));
  await exchange.close();`;

const BARS = "time,open,high,low,close\n1735689600,9,9,9,9\n1735689660,9,9,9,9\n";

/** Runs a backtest of two bars, whose report must have the chart library in it. */
export function checkReport(folder: string, connect: string, backtest: string): void {
  const program = `
    import { writeFileSync } from "node:fs";
    import { connect } from "${connect}";
    import { reportHtml } from "${backtest}";
    writeFileSync("bars.csv", ${JSON.stringify(BARS)});
    const history = [{ symbol: "BTC/USDT:USDT", candles: "bars.csv" }];
    const exchange = await connect({ venue: "backtest", history });
    await exchange.sleep(60000);
    await exchange.close();
    console.log(reportHtml(exchange.native.report()).includes("uPlot"));`;
  assert.equal(run(folder, "node", "--input-type=module", "--eval", program), "true");
}

/** Trades by `import` and by `require`, backtests, and starts the command. */
export function checkUse(folder: string): void {
  const imports = `import { connect } from "perpkit";${TRADE}`;
  const requires = `const { connect } = require("perpkit"); (async () => {${TRADE}})()`;
  assert.equal(run(folder, "node", "--input-type=module", "--eval", imports), "0.01");
  assert.equal(run(folder, "node", "--eval", requires), "0.01");
  checkReport(folder, "perpkit", "perpkit/backtest");
  assert.match(run(folder, "npx", "--no", "--", "perpkit", "--help"), /doctor/);
}
