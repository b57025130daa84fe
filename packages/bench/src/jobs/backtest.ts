import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeBars } from "../backtest/bars.js";
import type { BacktestApi, Outcome, Runner } from "../backtest/contract.js";
import { Remote } from "../harness/processes.js";
import { type Bench, interleave } from "../harness/rounds.js";
import { MIB, median, ratioOf, table, verdict, withSpread } from "../harness/tables.js";

/** A year of five-minute bars. */
const BARS = 105_120;
const LEAST_RATIO = 0.15;
/** grademark reads no signal on the bar of a fill, so it misses a few round trips. */
const LEAST_AGREEMENT = 0.85;
/** Allows for the noise between runs. */
const MOST_GROWTH = 1.15;

const LABELS: Partial<Record<Runner, string>> = {
  perpkit: "perpkit, from the file to the report",
  grademark: "grademark, bars already in memory",
  "grademark-file": "grademark, from the file",
};

async function withWorker<A>(use: (worker: Remote<BacktestApi>) => Promise<A>): Promise<A> {
  const worker = new Remote<BacktestApi>("backtest/main", ["--expose-gc"]);
  return use(worker).finally(() => worker.stop());
}

async function compare({ options, print }: Bench, path: string, count: number): Promise<void> {
  const runners = Object.keys(LABELS) as Runner[];
  const workers = new Map(
    runners.map((runner) => [runner, new Remote<BacktestApi>("backtest/main", ["--expose-gc"])]),
  );
  const run = (runner: Runner): Promise<Outcome> =>
    (workers.get(runner) as Remote<BacktestApi>).ask("run", runner, path);
  try {
    const first = await interleave(runners, 1, run);
    const results = await interleave(runners, options.rounds, run);
    const rates = (runs: Outcome[] = []): number[] => runs.map(({ cpuMs }) => count / cpuMs);
    const tripsOf = (runner: Runner): number => first.get(runner)?.[0]?.trips ?? 0;
    if (
      !(
        tripsOf("grademark") / tripsOf("perpkit") >= LEAST_AGREEMENT &&
        tripsOf("grademark") <= tripsOf("perpkit")
      )
    )
      throw new Error(
        `perpkit made ${tripsOf("perpkit")} round trips, and grademark ${tripsOf("grademark")}.`,
      );
    const peer = median(rates(results.get("grademark")));
    const rows = runners.map((runner) => {
      const warm = rates(results.get(runner));
      const target =
        runner === "perpkit" ? `≥ ${LEAST_RATIO}: ${verdict(LEAST_RATIO, median(warm) / peer)}` : "";
      const cold = median(rates(first.get(runner))).toFixed(0);
      return [
        LABELS[runner] ?? runner,
        withSpread(warm),
        cold,
        String(tripsOf(runner)),
        ratioOf(median(warm), peer),
        target,
      ];
    });
    print(table(["", "Thousand bars a CPU second", "First run", "Round trips", "Ratio", "Target"], rows));
  } finally {
    await Promise.all([...workers.values()].map((worker) => worker.stop()));
  }
}

async function scale(
  { print }: Bench,
  files: readonly (readonly [path: string, count: number])[],
): Promise<void> {
  const sizes: { count: number; micros: number; heap: number }[] = [];
  for (const [path, count] of files) {
    const { cpuMs } = await withWorker((worker) =>
      worker.ask("run", "perpkit", files[0]?.[0] ?? path).then(() => worker.ask("run", "perpkit", path)),
    );
    const { heap } = await withWorker((worker) => worker.ask("run", "idle", path));
    sizes.push({ count, micros: (cpuMs * 1000) / count, heap: heap / MIB });
  }
  const rows = sizes.map(({ count, micros, heap }) => [
    count.toLocaleString("en-US"),
    micros.toFixed(2),
    heap.toFixed(1),
  ]);
  print(table(["Bars", "µs a bar", "Heap without orders, MiB"], rows));
  const growth = (sizes[1]?.micros ?? 0) / (sizes[0]?.micros ?? 0);
  print(
    `Ten times the history costs ${growth.toFixed(2)} times as much a bar. Target ≤ ${MOST_GROWTH}: ${verdict(growth, MOST_GROWTH)}.`,
  );
}

export async function backtest(bench: Bench): Promise<void> {
  if (!bench.options.clients.includes("perpkit")) return;
  const count = Math.ceil(BARS * bench.options.sizeShare);
  const folder = mkdtempSync(join(tmpdir(), "perpkit-bench-"));
  try {
    const files = [count, 10 * count].map((size) => [join(folder, `${size}.csv`), size] as const);
    for (const [path, size] of files) writeBars(path, size);
    bench.print(
      `### A backtest of a moving-average cross over ${count.toLocaleString("en-US")} generated bars`,
    );
    await compare(bench, join(folder, `${count}.csv`), count);
    await scale(bench, files);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
