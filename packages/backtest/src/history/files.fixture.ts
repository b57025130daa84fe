// Made-up history, written to a folder that goes when the tests end.

import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { inject } from "vitest";
import { type HistoryOptions, readHistory } from "./read.js";
import type { HistoryRow } from "./rows.js";

/** 2025-01-01T00:00:00Z. */
export const T0 = 1_735_689_600_000;
export const MINUTE = 60_000;
export const HOUR = 3_600_000;

type Content = string | Buffer | string[];

const bytesOf = (content: Content) =>
  Buffer.from(Array.isArray(content) ? `${content.join("\n")}\n` : (content as string));

export function folder(files: Record<string, Content>): string {
  const path = mkdtempSync(join(inject("scratch"), "f"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), bytesOf(content));
  }
  return path;
}

export const file = (content: Content, name = "data.csv") => join(folder({ [name]: content }), name);

export function zip(members: Record<string, Content>, method = 8): Buffer {
  const [bodies, index]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(members)) {
    const plain = bytesOf(content);
    const packed = method === 8 ? deflateRawSync(plain) : plain;
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(20, 0);
    shared.writeUInt16LE(method, 4);
    shared.writeUInt32LE(crc32(plain), 10);
    shared.writeUInt32LE(packed.length, 14);
    shared.writeUInt32LE(plain.length, 18);
    shared.writeUInt16LE(name.length, 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    index.push(Buffer.from("504b01021400", "hex"), shared, place, Buffer.from(name));
    bodies.push(Buffer.from("504b0304", "hex"), shared, Buffer.from(name), packed);
    offset += 30 + name.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.write("504b0506", "hex");
  for (const at of [8, 10]) end.writeUInt16LE(Object.keys(members).length, at);
  end.writeUInt32LE(Buffer.concat(index).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, ...index, end]);
}

/** A row in one line, with its time counted from T0. */
export function show(row: HistoryRow): string {
  const time = row.time - T0;
  if (row.kind === "candle") return `${time} ${row.open} ${row.high} ${row.low} ${row.close} ${row.volume}`;
  if (row.kind === "trade") return `${time} ${row.id} ${row.side} ${row.quantity}@${row.price}`;
  if (row.kind === "funding") return `${time} ${row.rate}`;
  const [bids, asks] = [row.bids, row.asks].map((side) =>
    side.map((level) => `${level.quantity}@${level.price}`),
  );
  return `${time} ${row.snapshot ? "snapshot" : "change"} ${bids} / ${asks}`;
}

export async function read(path: Parameters<typeof readHistory>[0], options?: HistoryOptions) {
  const history = readHistory(path, options);
  const rows: HistoryRow[] = [];
  for await (const row of history) rows.push(row);
  return {
    rows,
    shown: rows.map(show),
    assumptions: history.assumptions().join("\n"),
    warnings: history.warnings().join("\n"),
  };
}

export const shown = async (content: Content, options?: HistoryOptions, name?: string) =>
  (await read(file(content, name), options)).shown;

export const CANDLES = "time,open,high,low,close,volume";

/** A plain CSV of the candles from `from` up to `to`, each of which opens at 100 plus its number. */
export function candles(from: number, to: number, interval = MINUTE): string[] {
  const rows = Array.from({ length: to - from }, (_, at) => from + at);
  return [CANDLES, ...rows.map((n) => `${T0 + n * interval},${100 + n},${102 + n},${99 + n},${101 + n},5`)];
}
