import { ExchangeError } from "@perpkit/connect";
import { Command, CommanderError, Option } from "commander";
import { moment, SYMBOL, share, wholeNumber } from "./arguments.js";
import { book } from "./commands/book.js";
import { cancelAll } from "./commands/cancel-all.js";
import { flatten } from "./commands/flatten.js";
import * as reads from "./commands/reads.js";
import { withConfigOptions } from "./config-options.js";
import { doctor } from "./doctor/doctor.js";
import { CommandFailure, EXIT, type ExitCode, type Finish, UsageError } from "./exit.js";
import { Screen, type Terminal } from "./output/screen.js";
import { toned } from "./output/text.js";
import { loadFor, noteNewAccount, type Session, withSession } from "./session.js";
import { addStrategyCommands } from "./strategy-commands.js";

const ONE_SYMBOL = "only this market";
const seed = wholeNumber(0, 2 ** 32 - 1);

const EPILOGUE = `
Try it without an account:
  perpkit demo
  perpkit simulate --out sim       then, in another terminal:
  perpkit doctor -c sim/bybit.yaml

Exit codes:
  0 done, 1 failed or declined, 2 bad usage or config, 130 interrupted`;

/** Runs one command line, and gives its exit code. */
export async function run(args: readonly string[], terminal: Terminal, version: string): Promise<ExitCode> {
  const screen = new Screen(terminal, args.includes("--json"));
  let code: ExitCode = EXIT.ok;
  const program = new Command("perpkit")
    .description(
      "Run and backtest a strategy, and check, watch and unwind an account, on any supported venue.",
    )
    .version(version)
    .option("--json", "print the result as JSON")
    .addHelpText("after", EPILOGUE)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: () => {},
      getOutHelpWidth: () => screen.size.columns,
      getErrHelpWidth: () => screen.size.columns,
    })
    .exitOverride();
  const finish: Finish = async (running) => {
    code = await running;
  };
  addStrategyCommands(program, screen, finish);
  addTools(program, screen, finish);
  addAccountCommands(program, screen, finish);
  try {
    await program.parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    return report(error, screen);
  } finally {
    screen.restore();
  }
}

/** The simulator is loaded only by the commands that use it. */
function addTools(program: Command, screen: Screen, finish: Finish): void {
  program
    .command("demo")
    .description("run one strategy on every venue, simulated, and compare; then a backtest")
    .option("--seed <number>", "picks the price path", seed, 1)
    .action(async (options) => finish((await import("./demo/demo.js")).demo(screen, options)));
  program
    .command("simulate")
    .description("serve the venues on loopback, and print a config for each")
    .option("--out <folder>", "also write the configs there, as <venue>.yaml")
    .option("--port <number>", "0 takes a free one", wholeNumber(0, 65_535), 0)
    .option("--seed <number>", "fixes ids, prices and faults", seed, 1)
    .option(
      "--tick <ms>",
      "the pause between price moves; 0 holds prices still",
      wholeNumber(0, 3_600_000),
      500,
    )
    .option("--faults <share>", "the share of traffic to strike, such as 0.05", share, 0)
    .option("--fault-kinds <list>", "such as reset_after,lose_frame (default: request faults but ban)")
    .option(
      "--clock-skew <ms>",
      "set the venues' clock ahead, or behind if negative",
      wholeNumber(-1e11, 1e11),
      0,
    )
    .option(
      "--past-days <days>",
      "days of seeded candles and funding rates before the start",
      wholeNumber(0, 1000),
      0,
    )
    .option("--scheduled-funding", "pay funding at its times")
    .option("--hedge", "start the account in hedge mode")
    .option("--no-rate-limits", "lift the venues' rate limits")
    .action(async (options) => finish((await import("./commands/simulate.js")).simulate(screen, options)));
  withConfigOptions(program.command("doctor"), screen)
    .description("check a config against its venue, read-only")
    .option("--symbol <symbol>", "the market to read (default: one linear and one inverse)")
    .option("--save <file>", "save the replies, without credentials or account ids")
    .action((options) => finish(doctor(screen, options)));
}

function addAccountCommands(program: Command, screen: Screen, finish: Finish): void {
  function add<Options>(
    name: string,
    description: string,
    action: (session: Session, argument: string, options: Options) => Promise<ExitCode>,
  ): Command {
    const command: Command = withConfigOptions(program.command(name), screen).description(description);
    return command.action(async () => {
      const options = command.opts<Options & { config: string }>();
      const config = await loadFor(name, options.config);
      noteNewAccount(name, config, screen);
      return finish(
        withSession(config, screen, (session) => action(session, command.processedArgs[0], options)),
      );
    });
  }
  add("markets", "list the markets and their limits", reads.markets).argument(
    "[text]",
    "only symbols that contain this",
  );
  add("ticker", "show a market's prices", reads.ticker).argument("<symbol>", SYMBOL);
  add("book", "show a market's order book, live on a terminal", book)
    .argument("<symbol>", SYMBOL)
    .option("--depth <levels>", "levels on each side", wholeNumber(1, 1000), 10)
    .addOption(new Option("--once", "print one book and end").conflicts("live"))
    .option("--live", "keep printing, also into a pipe or as JSON lines");
  add("orders", "list the open orders", reads.orders).argument("[symbol]", ONE_SYMBOL);
  add("positions", "list the open positions", reads.positions).argument("[symbol]", ONE_SYMBOL);
  add("balance", "list the balances", reads.balance);
  add("fills", "list the account's fills", reads.fills)
    .argument("[symbol]", ONE_SYMBOL)
    .option("--since <time>", "such as 12h, 30d or 2026-03-01 (default: 7 days before --until)", moment)
    .option("--until <time>", "in the same forms (default: now)", moment)
    .option("--limit <rows>", "the first rows with --since, otherwise the last", wholeNumber(1, 10_000_000))
    .option("--partial", "take what is left of a range that the venue has partly forgotten");
  add("cancel-all", "cancel the open orders, after asking", cancelAll)
    .argument("[symbol]", ONE_SYMBOL)
    .option("-y, --yes", "do not ask");
  add("flatten", "close the positions at market, after asking", flatten)
    .argument("[symbol]", ONE_SYMBOL)
    .option("-y, --yes", "do not ask");
}

/** Anything unforeseen is thrown on, so that its stack is shown. */
function report(error: unknown, screen: Screen): ExitCode {
  const show = (data: object, message: string): void => {
    screen.note([[toned("bad", "error: "), message]]);
    if (screen.isJson) screen.result({ error: data }, []);
  };
  if (error instanceof CommanderError && error.exitCode === 0) return EXIT.ok;
  if (error instanceof CommanderError && error.code === "commander.help") return EXIT.usage;
  if (error instanceof CommanderError || error instanceof UsageError) {
    const message = error.message.replace(/^error: /, "").replaceAll("\n", " ");
    show({ kind: "usage", message }, message);
    return EXIT.usage;
  }
  if (error instanceof CommandFailure) {
    show({ kind: "failed", message: error.message }, error.message);
    return EXIT.failed;
  }
  if (!(error instanceof ExchangeError)) throw error;
  if (screen.signal.aborted) return EXIT.interrupted;
  show(error.toJSON(), error.message);
  const isOurs = error.kind === "config" || (error.kind === "invalid_request" && error.code === undefined);
  return isOurs ? EXIT.usage : EXIT.failed;
}
