// Replies that others recorded or published. They are not part of this repository: PERPKIT_CAPTURES names the
// folder that holds them, and without it these tests are skipped.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { SimulatorOptions } from "perpkit/simulator";
import { describe, expect, it } from "vitest";
import { unwrap } from "../../packages/core/src/result.js";
import { tap } from "../decoders/tap.js";
import { plain, type Replies, stubbed, type WireVenue } from "../native/stub.js";

const ROOT = process.env.PERPKIT_CAPTURES ?? "";

/** A check for each file, by its name without `.json`. It is handed the file's text. */
export type Checks = Record<string, (text: string) => Promise<unknown>>;

export function readCapture(name: string): string {
  return readFileSync(join(ROOT, `${name}.json`), "utf8");
}

function capturesIn(folder: string): string[] {
  const files = readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true });
  return files
    .filter((file) => file.isFile() && file.name !== "SOURCES.md")
    .map((file) =>
      join(file.parentPath, file.name)
        .slice(join(ROOT, folder, "/").length)
        .replace(/\.json$/, ""),
    )
    .sort();
}

export const describeWithCaptures = describe.skipIf(ROOT === "");

export function topFolders(): string[] {
  return [...new Set(capturesIn(".").map((name) => name.split("/")[0]!))].sort();
}

/** The folder is not ours and may grow, so what no test reads is printed and fails nothing. */
export function reportUnread(what: string, names: readonly string[]): void {
  if (names.length > 0) process.stdout.write(`${what} that no test reads: ${names.join(", ")}\n`);
}

/** Runs the checks of a folder, and prints the files that are neither checked nor left out for a reason. */
export function captureSuite(folder: string, checks: Checks, leftOut: Record<string, string[]> = {}) {
  describeWithCaptures(`captures in ${folder} (needs PERPKIT_CAPTURES)`, () => {
    it.each(Object.entries(checks))("%s", async (name, check) => {
      expect.hasAssertions();
      await check(readCapture(`${folder}/${name}`));
    });

    it("include each file that is checked or left out", () => {
      const present = capturesIn(folder);
      const named = [...Object.keys(checks), ...Object.values(leftOut).flat()];
      reportUnread(
        `Captures in ${folder}`,
        present.filter((name) => !named.includes(name)),
      );
      expect(present).toEqual(expect.arrayContaining(named));
    });
  });
}

/** Connects with some paths answered by captures, and with the sockets fed by hand. */
export async function replaying(
  venue: WireVenue,
  replies: Replies,
  simulator: SimulatorOptions = {},
  config: object = {},
) {
  const sockets = tap(venue);
  const connected = await stubbed(venue, replies, { simulator, config: { venue: sockets.venue, ...config } });
  /** What a stream hands on for each of some frames. */
  const stream = (name: string, args: unknown[], ...frames: string[]) => {
    sockets.watch(name, ...args);
    return plain(frames.flatMap((frame) => unwrap(sockets.feed(frame))));
  };
  return { ...connected, sockets, stream };
}

type Replayed = Awaited<ReturnType<typeof replaying>>;

/** Builds checks that serve a capture at a path, make a call and assert the named fields of its result. */
export function checker(venue: WireVenue, simulator: SimulatorOptions = {}) {
  return (
    path: string,
    call: (connected: Replayed) => unknown,
    expected: unknown,
    options: { now?: number; config?: object } = {},
  ) =>
    async (text: string) => {
      const connected = await replaying(
        venue,
        { [path]: text },
        { ...simulator, startTime: options.now },
        options.config,
      );
      expect({ result: plain(await call(connected)) }).toMatchObject({ result: expected });
    };
}
