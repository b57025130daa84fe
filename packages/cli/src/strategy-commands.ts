import type { Command } from "commander";
import { duration, moment, SYMBOL, wholeNumber } from "./arguments.js";
import { withConfigOptions } from "./config-options.js";
import type { Finish } from "./exit.js";
import type { Screen } from "./output/screen.js";

/** Running a strategy, and gathering the history to test it on. Each is loaded only when it is used. */
export function addStrategyCommands(program: Command, screen: Screen, finish: Finish): void {
  const collect = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];
  withConfigOptions(program.command("run"), screen)
    .description("run a strategy on the venue that the config names: a backtest, paper or live")
    .argument("<strategy>", "a TypeScript or JavaScript file whose default export is the strategy")
    .option("-p, --param <name=value>", "a parameter for the strategy, as text; repeat it for more", collect)
    .option("--params <file>", "parameters, one name=value a line; --param overrides them")
    .option("--report <file>", "where a backtest's HTML report goes (default: <strategy>.report.html)")
    .option("--no-report", "write no HTML report")
    .option("--fills <file>", "save a backtest's fills as CSV")
    .action(async (file, options) => finish((await import("./run/run.js")).run(screen, file, options)));
  withConfigOptions(program.command("history"), screen)
    .description("download candles and funding rates for a backtest; run it again to resume or extend")
    .argument("<symbol>", SYMBOL)
    .requiredOption("--since <time>", "such as 90d or 2026-03-01", moment)
    .option("--until <time>", "in the same forms (default: now)", moment)
    .option("--interval <length>", "of a candle, such as 1m, 1h or 1d", "5m")
    .option("--out <folder>", "where the files go", "history")
    .option("--no-funding", "leave out the funding rates")
    .action(async (symbol, options) =>
      finish((await import("./history/history.js")).history(screen, symbol, options)),
    );
  withConfigOptions(program.command("record"), screen)
    .description("save live trades and books for a backtest, until Ctrl-C")
    .argument("<symbol>", SYMBOL)
    .option("--out <file>", "a recording that exists is continued (default: <venue>-<symbol>-<time>.jsonl)")
    .option("--duration <time>", "stop after this long, such as 30s, 15m or 12h", duration)
    .option("--depth <levels>", "levels on each side of the book", wholeNumber(1, 1000), 25)
    .action(async (symbol, options) =>
      finish((await import("./record/record.js")).record(screen, symbol, options)),
    );
}
