import { basename } from "node:path";
import { inspect } from "node:util";
import { type BacktestNative, type BacktestProgress, loadConfig, type Strategy } from "@perpkit/connect";
import { EXIT, type ExitCode, UsageError } from "../exit.js";
import type { Screen } from "../output/screen.js";
import { count, type Line, toJson, toned, utc } from "../output/text.js";
import { WIDTH, widthOf } from "../output/wrap.js";
import { destination, type Session, withSession } from "../session.js";
import { alerter } from "./alerts.js";
import { type HeldExit, holdingExit } from "./held-exit.js";
import { breakIn, stoppingAtEnd } from "./history-end.js";
import { loadStrategy } from "./load.js";
import { deliver, type OutputOptions, type Outputs, planOutputs } from "./outputs.js";
import { type Params, readParams } from "./params.js";
import { type Ending, isAbort, supervise } from "./supervise.js";
import { traceOf, type Verdict, verdictOf } from "./verdict.js";

const PROGRESS_MS = 200;

interface RunOptions extends OutputOptions {
  readonly param?: readonly string[];
}

interface Plan {
  readonly file: string;
  readonly strategy: Strategy;
  readonly params: Params;
  readonly outputs: Outputs;
}

/** All that can be wrong with the command is found before the venue is reached. */
export async function run(screen: Screen, file: string, options: RunOptions): Promise<ExitCode> {
  const params = readParams(options.param ?? [], options.params);
  const config = await loadConfig(options.config);
  const outputs = planOutputs(file, config, options);
  screen.share();
  const circumstances = { interrupt: screen.signal, isLive: false, isOver: () => false };
  const loading = await supervise(() => loadStrategy(file), circumstances);
  if (loading.how === "threw" && loading.error instanceof UsageError) throw loading.error;
  if (loading.how !== "returned") {
    const verdict = verdictOf(loading, screen.signal.aborted);
    showError(screen, verdict.trace);
    if (screen.isJson) screen.result({ status: verdict.status, error: verdict.error }, []);
    return verdict.code;
  }
  const plan = { file, strategy: loading.value as Strategy, params, outputs };
  const command = (session: Session): Promise<ExitCode> =>
    config.venue === "backtest" ? holdingExit((exit) => play(session, plan, exit)) : play(session, plan);
  return withSession(config, screen, command, alerter(screen));
}

async function play(session: Session, plan: Plan, exit?: HeldExit): Promise<ExitCode> {
  const { exchange, config, screen, signal: interrupt } = session;
  const { file, strategy, params } = plan;
  const backtest = config.venue === "backtest" ? (exchange.native as BacktestNative) : undefined;
  if (!backtest) screen.note([`Running ${file} on ${destination(config)}. Ctrl-C stops it.`]);
  const startedAt = performance.now();
  const timer = setInterval(() => {
    const elapsed = `${Math.floor((performance.now() - startedAt) / 1000)} s`;
    const where = backtest ? placeOf(backtest.progress()) : "running";
    screen.progress(`${basename(file)}: ${interrupt.aborted ? "stopping" : where}, ${elapsed}`);
  }, PROGRESS_MS).unref();
  const onInterrupt = (): void =>
    screen.note(["Stopping the strategy. Ctrl-C again ends the process at once."]);
  interrupt.addEventListener("abort", onInterrupt);

  const isOver = (): boolean => backtest?.progress().isComplete === true;
  const start = (signal: AbortSignal, stop: () => void): unknown => {
    const work = async (): Promise<unknown> =>
      strategy(backtest ? stoppingAtEnd(exchange, isOver, stop) : exchange, { signal, params });
    return exit ? Promise.race([exit(stop), work()]) : work();
  };
  const ending = await supervise(start, { interrupt, isLive: !backtest, isOver });
  clearInterval(timer);
  interrupt.removeEventListener("abort", onInterrupt);
  // Closing cuts short whatever the strategy left waiting, and that must not cost the result.
  process.on("uncaughtException", (error) => {
    if (isAbort(error)) return;
    showError(screen, traceOf(error));
    process.once("exit", () => {
      process.exitCode ||= EXIT.failed;
    });
  });
  const error = backtest && (await breakIn(exchange));
  const verdict = verdictOf(
    error ? { how: "threw", error } : ending,
    interrupt.aborted,
    backtest?.progress(),
  );
  return conclude(session, plan, ending, verdict, backtest);
}

async function conclude(
  { exchange, screen }: Session,
  { file, params, outputs }: Plan,
  ending: Ending,
  { status, code, caveat, error, trace }: Verdict,
  backtest: BacktestNative | undefined,
): Promise<ExitCode> {
  const result = ending.how === "returned" ? printable(ending.value) : undefined;
  const data = { venue: exchange.venue, strategy: file, params, status, result, error };
  const returned: Line[] = result === undefined ? [] : returnedLines(result);
  if (!backtest) {
    const advice =
      'Its orders and positions are as it left them: see "perpkit cancel-all" and "perpkit flatten".';
    const isLeft = exchange.venue !== "paper" && code !== EXIT.ok;
    showError(screen, trace);
    screen.result(data, [
      ...returned,
      `The strategy has ${status === "interrupted" ? "stopped" : status}.`,
      ...(isLeft ? [advice] : []),
    ]);
    return code;
  }
  const plain = backtest.report();
  await exchange.close();
  const report = caveat ? { ...plain, warnings: [caveat, ...plain.warnings] } : plain;
  const settings = Object.entries(params).map(([name, value]) => `${name}=${value}`);
  const title = [basename(file), ...settings, ...(caveat ? ["(partial)"] : [])].join(" ");
  const { files, lines, problems } = await deliver(report, title, outputs);
  const heading = caveat ? [toned("warn", `Partial result. ${caveat}`), ""] : [];
  screen.result({ ...data, partial: caveat !== undefined, files, report }, [
    ...returned,
    ...heading,
    ...lines,
  ]);
  showError(screen, trace);
  for (const problem of problems) showError(screen, [problem]);
  return code === EXIT.ok && problems.length > 0 ? EXIT.failed : code;
}

/** A value that is too long for one line is shown as indented JSON. */
function returnedLines(result: unknown): Line[] {
  const line = `The strategy returned ${toJson(result)}`;
  return widthOf(line) <= WIDTH ? [line] : `The strategy returned ${toJson(result, 2)}`.split("\n");
}

function placeOf({ now, rows }: BacktestProgress): string {
  return `at ${utc(now)}, ${count(rows, "row")}`;
}

function showError(screen: Screen, [first, ...rest]: readonly string[] = []): void {
  if (first !== undefined) screen.note([[toned("bad", "error: "), first], ...rest]);
}

/** A value that JSON cannot hold, such as a cycle, is described instead. */
function printable(value: unknown): unknown {
  try {
    return value === undefined ? undefined : JSON.parse(toJson(value));
  } catch {
    return inspect(value);
  }
}
