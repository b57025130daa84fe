import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { type BacktestProgress, ExchangeError } from "@perpkit/connect";
import { EXIT, type ExitCode } from "../exit.js";
import { utc } from "../output/text.js";
import type { Ending } from "./supervise.js";

/** Where our own code lies, both as source and built. */
const OWN_FOLDER = new URL("..", import.meta.url);

/** What a strategy's ending means. */
export interface Verdict {
  readonly status: "finished" | "returned_early" | "interrupted" | "failed";
  readonly code: ExitCode;
  /** One sentence on why the run is less than whole. */
  readonly caveat?: string;
  readonly error?: { readonly kind: string; readonly message: string };
  /** The error with its stack. */
  readonly trace?: readonly string[];
}

const STUCK =
  "The strategy waits for a promise that can never settle: no stream, timer or request is left to end the wait.";

/** `progress` is absent on a live venue. */
export function verdictOf(ending: Ending, isInterrupted: boolean, progress?: BacktestProgress): Verdict {
  const at = progress ? ` at ${utc(progress.now)} UTC` : "";
  if (ending.how === "stuck" || ending.how === "threw") {
    const error = ending.how === "stuck" ? { kind: "strategy", message: STUCK } : describe(ending.error);
    // A history file that turns out to be broken is a bad config, and the strategy's stack says nothing of it.
    const isConfig = error.kind === "config";
    const trace = ending.how === "stuck" || isConfig ? [error.message] : traceOf(ending.error);
    const code = isConfig ? EXIT.usage : EXIT.failed;
    return { status: "failed", code, caveat: `The run failed${at}: ${error.message}`, error, trace };
  }
  if (isInterrupted) {
    const isNormal = !progress && ending.how === "returned";
    const caveat = `The run was interrupted${at}.`;
    return { status: "interrupted", code: isNormal ? EXIT.ok : EXIT.interrupted, caveat };
  }
  if (!progress || progress.isComplete) return { status: "finished", code: EXIT.ok };
  const advice =
    progress.now === progress.since
      ? " Time moves only while it awaits a stream, sleep or waitForOrder."
      : "";
  const caveat = `The strategy returned${at}, before the end of the history.${advice}`;
  return { status: "returned_early", code: EXIT.ok, caveat };
}

function describe(error: unknown): NonNullable<Verdict["error"]> {
  if (error instanceof ExchangeError) return error.toJSON();
  return { kind: "strategy", message: error instanceof Error ? error.message : inspect(error) };
}

/** An error as Node would show it, without the frames of Node and of perpkit. */
export function traceOf(error: unknown): string[] {
  const places = ["node:internal", "(<anonymous>)", OWN_FOLDER.href, fileURLToPath(OWN_FOLDER)];
  const isOurs = (line: string): boolean =>
    /^\s+at /.test(line) && places.some((place) => line.includes(place));
  const text =
    error instanceof ExchangeError ? `${error.kind}: ${error.stack?.replace(/^\w+: /, "")}` : inspect(error);
  // The last frame carries the brace that opens the error's fields.
  return text.split("\n").filter((line) => !isOurs(line) || line.endsWith("{"));
}
