import type { ClientName } from "./options.js";

export const MIB: number = 1024 * 1024;

export const LABELS: Readonly<Record<ClientName, string>> = {
  perpkit: "perpkit",
  direct: "perpkit `direct`",
  ky: "perpkit `ky`",
  ccxt: "ccxt",
  "bybit-api": "bybit-api",
  floor: "floor",
};

const PEERS: readonly ClientName[] = ["ccxt", "bybit-api"];

/** The most that a client's figure may be, as a ratio to the better peer's, or to that of the peer named. */
export type Targets = Partial<Record<ClientName, { readonly limit: number; readonly of?: ClientName }>>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Three significant digits, or all the whole ones. */
export function figure(value: number): string {
  return Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

/** The median, and then the lowest and highest. */
export function withSpread(values: readonly number[]): string {
  return `${figure(median(values))} (${figure(Math.min(...values))}–${figure(Math.max(...values))})`;
}

export function ratioOf(value: number, base: number | undefined): string {
  return base === undefined ? "" : (value / base).toFixed(2);
}

export function verdict(value: number, limit: number): string {
  return value <= limit ? "met" : "**missed**";
}

/** A client's ratio to the better of the peers that ran, and its target with the verdict. */
export function againstPeers(
  client: ClientName,
  medians: ReadonlyMap<ClientName, number>,
  targets: Targets,
): [ratio: string, target: string] {
  const peers = PEERS.flatMap((peer) => medians.get(peer) ?? []);
  const value = medians.get(client);
  if (peers.length === 0 || value === undefined) return ["", ""];
  const best = Math.min(...peers);
  const target = targets[client];
  const base = target?.of ? medians.get(target.of) : best;
  if (!target || base === undefined) return [ratioOf(value, best), ""];
  const own = target.of ? `${ratioOf(value, base)} of ${LABELS[target.of]} ` : "";
  return [ratioOf(value, best), `${own}≤ ${target.limit}: ${verdict(value / base, target.limit)}`];
}

/** A Markdown table, without the columns that are empty. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.filter((_, column) => rows.some((row) => row[column])).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}
