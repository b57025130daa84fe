// Made-up trade files for the tests.

import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { inject } from "vitest";

export const HEADER = "timestamp,symbol,side,size,price";

export function save(name: string, lines: string[]): string {
  const text = `${lines.join("\n")}\n`;
  const file = join(mkdtempSync(join(inject("scratch"), "trades-")), name);
  writeFileSync(file, name.endsWith(".gz") ? gzipSync(text) : text);
  return file;
}

/** A trade a second, newest first. The price falls from 8000 in steps of 20 for a minute, and climbs back. */
export function valley(symbol: string): string {
  const rows = Array.from({ length: 121 }, (_, second) => {
    return `${1_600_000_000 + second}.25,${symbol},Buy,1,${7880 + 20 * Math.floor(Math.abs(60 - second) / 10)}.0`;
  });
  return save(`${symbol}.csv.gz`, [HEADER, ...rows.reverse()]);
}
