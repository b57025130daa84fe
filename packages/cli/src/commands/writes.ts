// What the commands that change an account have in common.

import { setTimeout as sleep } from "node:timers/promises";
import { ExchangeError } from "@perpkit/connect";
import { EXIT, type ExitCode, UsageError } from "../exit.js";
import { outcomeOf } from "../outcome.js";
import type { Line } from "../output/text.js";
import { destination, type Session } from "../session.js";

/** The pauses between looks at a venue whose reads lag behind its writes. */
const PAUSES_MS = [100, 400, 1000, 2000];

export interface WriteOptions {
  readonly yes?: boolean;
}

/** Whether to go ahead. If not, that has been reported. */
export async function mayProceed(
  { config, screen }: Session,
  { yes }: WriteOptions,
  stake: readonly Line[],
  action: string,
): Promise<boolean> {
  if (config.risk?.readOnly)
    throw new UsageError("The config sets risk.readOnly, which forbids every write.");
  if (yes || (await screen.confirm(stake, `${action} on ${destination(config)}?`))) return true;
  screen.result({ declined: true }, ["Nothing was changed."]);
  return false;
}

/** Reads until the venue shows what is expected, or for a few seconds. Ctrl-C does not stop the first read. */
export async function readBack<A>(
  { signal }: Session,
  read: () => Promise<A>,
  isExpected: (value: A) => boolean,
): Promise<A | ExchangeError> {
  let value = await outcomeOf(read());
  for (const pause of PAUSES_MS) {
    if (signal.aborted || value instanceof ExchangeError || isExpected(value)) break;
    await sleep(pause);
    value = await outcomeOf(read());
  }
  return value;
}

export function exitCode({ signal }: Session, isDone: boolean): ExitCode {
  if (isDone) return EXIT.ok;
  return signal.aborted ? EXIT.interrupted : EXIT.failed;
}
