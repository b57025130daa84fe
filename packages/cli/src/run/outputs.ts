// The files that a backtest leaves.

import { closeSync, existsSync, openSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, parse, resolve } from "node:path";
import type { BacktestReport } from "@perpkit/backtest";
import type { Config } from "@perpkit/connect";
import { UsageError } from "../exit.js";
import { cannotWrite } from "../files/problem.js";
import { type Line, whole } from "../output/text.js";

export interface OutputOptions {
  readonly config: string;
  readonly envFile?: readonly string[];
  readonly params?: string;
  readonly report?: string | false;
  readonly fills?: string;
}

/** Absolute paths. */
export interface Outputs {
  readonly report?: string | undefined;
  readonly fills?: string | undefined;
}

export interface Delivered {
  readonly files: Outputs;
  readonly lines: readonly Line[];
  /** Why a file is missing, for each that is. */
  readonly problems: readonly string[];
}

/** Settles where the results go, and makes sure that they can: an hour's run must not end on a mistyped path. */
export function planOutputs(strategy: string, config: Config, options: OutputOptions): Outputs {
  const { report: named, fills } = options;
  if (config.venue !== "backtest") {
    if (!named && fills === undefined) return {};
    throw new UsageError(
      `--report and --fills are for a backtest, and ${options.config} names ${config.venue}.`,
    );
  }
  const report = named === false ? undefined : (named ?? `${parse(strategy).name}.report.html`);
  const history = (config.history ?? []).flatMap(({ candles, trades, book, funding }) => [
    candles,
    trades,
    book,
    funding,
  ]);
  const inputs = [strategy, options.config, options.envFile, options.params, ...history].flat();
  const taken = inputs.flatMap((path) => (path === undefined ? [] : realPath(path)));
  const claim = (path: string | undefined): string | undefined => {
    if (path === undefined) return undefined;
    const real = realPath(path);
    if (taken.includes(real) || taken.includes(dirname(real)))
      throw new UsageError(
        `${path} is one of this run's own files, or in a folder of its history. Choose another.`,
      );
    probe(path);
    taken.push(real);
    return resolve(path);
  };
  return { report: claim(report), fills: claim(fills) };
}

/** Writes the files. One that fails costs neither the other nor the summary. */
export async function deliver(report: BacktestReport, title: string, outputs: Outputs): Promise<Delivered> {
  const [{ fillsCsv, reportHtml }, { reportSummary }] = await Promise.all([
    import("@perpkit/backtest"),
    import("@perpkit/backtest/tools"),
  ]);
  const problems: string[] = [];
  const save = (path: string | undefined, text: () => string): string | undefined => {
    if (path === undefined) return undefined;
    try {
      writeFileSync(path, text());
      return path;
    } catch (error) {
      problems.push(cannotWrite(path, error));
      return undefined;
    }
  };
  const files = {
    fills: save(outputs.fills, () => fillsCsv(report)),
    report: save(outputs.report, () => reportHtml(report, { title })),
  };
  const places = [
    ...(files.fills ? [["Fills:  ", whole(files.fills, "strong")]] : []),
    ...(files.report ? [["Report: ", whole(files.report, "strong")]] : []),
  ];
  return {
    files,
    problems,
    lines: [...reportSummary(report).split("\n"), ...(places.length > 0 ? [""] : []), ...places],
  };
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** An earlier run's file stays as it is until there is something to replace it with. */
function probe(path: string): void {
  const isNew = !existsSync(path);
  try {
    closeSync(openSync(path, "a"));
    if (isNew) rmSync(realpathSync(path));
  } catch (error) {
    throw new UsageError(cannotWrite(path, error));
  }
}
