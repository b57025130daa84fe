// What the commands that change an account have in common.

import { setTimeout as sleep } from "node:timers/promises";
import { EXIT, type ExitCode, UsageError } from "../exit.js";
import type { Line } from "../output/text.js";
import { destination, type Session } from "../session.js";

/** The pause between looks at a venue whose reads lag behind its writes. */
export const POLL_MS = 500;

export interface WriteOptions {
  readonly yes?: boolean;
  readonly config: string;
  readonly envFile?: readonly string[];
}

/** Whether to go ahead. If not, that has been reported. */
export async function mayProceed(
  { config, screen }: Session,
  { yes, config: file, envFile = [] }: WriteOptions,
  stake: readonly Line[],
  action: string,
): Promise<boolean> {
  if (config.risk?.readOnly)
    throw new UsageError("The config sets risk.readOnly, which forbids every write.");
  // Two accounts on one venue differ only in their files.
  const account = `Account: ${[file, ...envFile].join(", ")}`;
  if (yes || (await screen.confirm([account, ...stake], `${action} on ${destination(config)}?`))) return true;
  screen.result({ declined: true }, ["Nothing was changed."]);
  return false;
}

/** Waits until a moment on the venue's clock, or until Ctrl-C. */
export async function waitUntil(
  { signal, screen, now }: Session,
  time: number,
  reason: string,
): Promise<void> {
  while (!signal.aborted && now() < time) {
    screen.progress(reason);
    await sleep(Math.max(1, time - now()), undefined, { signal }).catch(() => undefined);
  }
}

export function seconds(ms: number): string {
  return `${ms / 1000} s`;
}

export function exitCode({ signal }: Session, isDone: boolean): ExitCode {
  if (isDone) return EXIT.ok;
  return signal.aborted ? EXIT.interrupted : EXIT.failed;
}
