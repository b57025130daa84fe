import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { Decimal, ExchangeError } from "@perpkit/core";
import yauzl from "yauzl";
import type { HistoryRow } from "./rows.js";
import type { HistoryPaths, HistorySource, SourceOptions } from "./source.js";

async function textOf(path: string): Promise<string> {
  const bytes = await readFile(path);
  if (bytes[0] === 0x1f) return String(gunzipSync(bytes));
  if (bytes.toString("latin1", 0, 2) !== "PK") return String(bytes);
  return new Promise((resolve, reject) => {
    yauzl.fromBuffer(bytes, (error, zip) => {
      if (error) return reject(error);
      zip.once("entry", (entry) => zip.openReadStream(entry, (e, s) => (e ? reject(e) : resolve(text(s)))));
    });
  });
}

function rowsOf(path: string, content: string): HistoryRow[] {
  const lines = content.trim().split(/\r?\n/);
  const header = /^\d/.test(content) ? "time,open,high,low,close,volume" : (lines.shift() ?? "");
  const names = header.replace("open_time", "time").split(",");
  return lines.map((line, index): HistoryRow => {
    const cells = line.split(",");
    const cell = (name: string) => cells[names.indexOf(name)];
    const figure = (name: string) => Decimal.from(cell(name) ?? "");
    const time = Number(cell("time"));
    if (!(time >= 0)) throw new ExchangeError("config", `${path}, row ${index + 1}: there is no time.`);
    if (names.includes("rate")) return { kind: "funding", time, rate: figure("rate") };
    if (names.includes("side")) {
      const side = cell("side")?.toLowerCase() === "buy" ? "buy" : "sell";
      return {
        kind: "trade",
        time,
        id: cell("id"),
        side,
        price: figure("price"),
        quantity: figure("quantity"),
      };
    }
    const [open, high, low, close] = [figure("open"), figure("high"), figure("low"), figure("close")];
    return { kind: "candle", time, open, high, low, close, volume: figure("volume") };
  });
}

async function* batchesOf(paths: HistoryPaths): AsyncGenerator<HistoryRow[], undefined> {
  for (const path of [paths].flat()) {
    const isFolder = (await stat(path)).isDirectory();
    for (const file of isFolder ? (await readdir(path)).sort().map((name) => join(path, name)) : [path]) {
      const rows = rowsOf(file, await textOf(file));
      for (let at = 0; at < rows.length; at += 2000) yield rows.slice(at, at + 2000);
    }
  }
}

/** Opens one pass over some history. Nothing is read before the first `next`. */
export function openHistory(paths: HistoryPaths, _options: SourceOptions = {}): HistorySource {
  const batches = batchesOf(paths);
  return {
    next: async () => (await batches.next()).value,
    close: async () => void (await batches.return(undefined)),
    grid: undefined,
    assumptions: () => [],
    warnings: () => [],
  };
}
