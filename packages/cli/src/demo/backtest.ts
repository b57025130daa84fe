import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, ExchangeError } from "@perpkit/connect";
import { CommandFailure } from "../exit.js";
import { cannotWrite } from "../files/problem.js";
import type { Screen } from "../output/screen.js";
import { type Line, toned } from "../output/text.js";
import { deliver } from "../run/outputs.js";
import { breakout } from "./breakout.js";
import { generatedCandles } from "./generated.js";

const SYMBOL = "BTC/USDT:USDT";
const DAYS = 180;
const TITLE = "A breakout strategy on generated history";

/** Backtests on generated candles, which it leaves with the report in a new temporary folder. */
export async function demoBacktest(
  screen: Screen,
  seed: number,
): Promise<{ readonly data: object; readonly lines: readonly Line[] }> {
  const { signal } = screen;
  screen.progress("Backtesting…");
  const candles = saveCandles(seed);
  const history = [{ symbol: SYMBOL, candles, tickSize: "0.1", quantityStep: "0.001" }];
  const exchange = await connect({ venue: "backtest", history }, { signal });
  try {
    await breakout(exchange, { signal, params: { symbol: SYMBOL } });
  } finally {
    await exchange.close();
  }
  if (signal.aborted) throw new ExchangeError("aborted", "The demo was interrupted.");

  const label = `The history is generated: a random walk from seed ${seed}, with trends put in. The result says nothing of a real market.`;
  const plain = exchange.native.report();
  const report = { ...plain, warnings: [label, ...plain.warnings] };
  const { files, lines, problems } = await deliver(report, TITLE, {
    report: join(candles, "../report.html"),
  });
  if (problems[0]) throw new CommandFailure(problems[0]);
  const { netPnl, fees, maxDrawdown, fills } = report;
  return {
    data: { generated: true, candles, report: files.report, netPnl, fees, maxDrawdown, fills: fills.length },
    lines: ["", toned("strong", `${TITLE}: ${DAYS} days of hourly candles`), ...lines],
  };
}

function saveCandles(seed: number): string {
  try {
    const file = join(mkdtempSync(join(tmpdir(), "perpkit-demo-")), "generated.csv");
    writeFileSync(file, generatedCandles(seed, DAYS));
    return file;
  } catch (error) {
    throw new CommandFailure(cannotWrite(tmpdir(), error));
  }
}
