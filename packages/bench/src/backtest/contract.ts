/** `idle` reads every bar and never trades, so that its memory is the history's alone. */
export type Runner = "perpkit" | "idle" | "grademark" | "grademark-file";

export interface Outcome {
  readonly cpuMs: number;
  readonly trips: number;
  /** The most that the heap held after a collection, in bytes. Only `idle` measures it. */
  readonly heap: number;
}

export interface BacktestApi {
  run(runner: Runner, path: string): Promise<Outcome>;
}
