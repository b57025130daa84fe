/** What keeps the process alive at one moment. */
export interface Resources {
  readonly timers: number;
  readonly immediates: number;
  /** Requests for files, sockets, child processes and the like. */
  readonly inputOutput: number;
}

/** The terminal and its pipes come into being on the first log, and nobody waits for them. */
const STANDARD_STREAMS = ["TTYWrap", "PipeWrap"];

export function resources(): Resources {
  let [timers, immediates, inputOutput] = [0, 0, 0];
  for (const name of process.getActiveResourcesInfo()) {
    if (name === "Timeout") timers++;
    else if (name === "Immediate") immediates++;
    else if (!STANDARD_STREAMS.includes(name)) inputOutput++;
  }
  return { timers, immediates, inputOutput };
}
