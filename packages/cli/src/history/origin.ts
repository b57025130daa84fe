// A plain CSV file cannot say where it came from, so a hidden file beside it does.

import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { CommandFailure, UsageError } from "../exit.js";
import { beside } from "../files/names.js";
import { cannotWrite } from "../files/problem.js";

export interface Origin {
  /** Such as `5m candles of BTC/USDT:USDT from bybit (live)`. */
  readonly content: string;
  /** From this time to its last row, the file has all that the venue gave. */
  readonly since: number;
  /** Where an unfinished download of earlier rows begins. */
  readonly earlier?: number | undefined;
}

/** The origin of a file that may be continued with this content, or `undefined` if there is no file yet. */
export function readOrigin(path: string, content: string): Origin | undefined {
  if (!existsSync(path) || statSync(path).size === 0) return undefined;
  const origin = parse(beside(path, "origin"));
  const advice = "Move it away, or choose another folder with --out.";
  if (!origin)
    throw new UsageError(`${path} exists, and nothing shows that perpkit downloaded it. ${advice}`);
  if (origin.content !== content)
    throw new UsageError(`${path} holds ${origin.content}, not ${content}. ${advice}`);
  return origin;
}

export function writeOrigin(path: string, origin: Origin): void {
  const draft = beside(path, "origin-draft");
  try {
    writeFileSync(draft, `${JSON.stringify(origin)}\n`);
    renameSync(draft, beside(path, "origin"));
  } catch (error) {
    throw new CommandFailure(cannotWrite(path, error));
  }
}

function parse(file: string): Origin | undefined {
  try {
    const origin: Origin = JSON.parse(readFileSync(file, "utf8"));
    return typeof origin.content === "string" && Number.isInteger(origin.since) ? origin : undefined;
  } catch {
    return undefined;
  }
}
