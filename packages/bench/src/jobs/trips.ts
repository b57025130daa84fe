// What a user far from the venue waits for, in round trips.

import { setTimeout as sleep } from "node:timers/promises";
import type { OperationName, Traffic } from "../contract.js";
import { type FarClient, type StartFar, withFarClients } from "../harness/far-client.js";
import type { ClientName } from "../harness/options.js";
import { type Bench, interleave } from "../harness/rounds.js";
import { figure, LABELS, median, table, verdict } from "../harness/tables.js";
import { USUAL_MARKETS } from "../scenario.js";

const ENTRANTS: readonly ClientName[] = ["perpkit", "ccxt", "bybit-api"];
const IDLE_MS = 60_000;
const BATCH_SIZE = 10;
/** The rest of a trip is the work at both ends. A second trip would make it 2 or more. */
const ONE_TRIP = 1.5;
const MAX_START_TRIPS = 5;
const MAX_START_KB = 60;

/** One wait, and all that the client's link carried meanwhile. */
interface Wait extends Traffic {
  readonly ms: number;
}

type Waits = ReadonlyMap<ClientName, readonly Wait[]>;

/** From a new process's first connection to its first acknowledged order. */
async function startOnce(start: StartFar, name: ClientName): Promise<Wait> {
  const { remote, setup, traffic } = await start(name, "place");
  const { at } = await remote.ask("first", setup);
  const seen = await traffic();
  await remote.stop();
  return { ...seen, ms: at - (seen.firstAt ?? Number.NaN) };
}

async function callOnce({ remote, traffic }: FarClient): Promise<Wait> {
  await traffic();
  const { p50 } = await remote.ask("run", 1, 1);
  return { ...(await traffic()), ms: p50 };
}

/** Starts clients and has each make one call. */
async function warmed(
  start: StartFar,
  names: readonly ClientName[],
  operation: OperationName,
  size?: number,
): Promise<FarClient[]> {
  const clients: FarClient[] = [];
  for (const name of names) clients.push(await start(name, operation, size));
  await Promise.all(clients.map(({ remote, setup }) => remote.ask("first", setup)));
  return clients;
}

async function inTurns(clients: readonly FarClient[], rounds: number): Promise<Waits> {
  const waits = await interleave(clients, rounds, callOnce);
  return new Map([...waits].map(([{ name }, own]) => [name, own]));
}

type Results = Record<"start" | "warm" | "silent" | "checked" | "batch", Waits>;

async function measure({ options }: Bench, names: readonly ClientName[], start: StartFar): Promise<Results> {
  const { rounds, silenceMs } = options;
  const starts = await interleave(names, rounds, (name) => startOnce(start, name));
  const placing = await warmed(start, names, "place");
  const warm = await inTurns(placing, rounds);
  await sleep(silenceMs);
  const silent = await inTurns(placing, 1);
  const withChecks = names.filter((name) => name === "perpkit");
  const checked = await inTurns(await warmed(start, withChecks, "checked"), rounds);
  const batch = await inTurns(await warmed(start, names, "batch", BATCH_SIZE), rounds);
  return { start: starts, warm, silent, checked, batch };
}

function report({ options, print }: Bench, names: readonly ClientName[], results: Results): void {
  const { roundTripMs, silenceMs } = options;
  const medianOf = (
    waits: readonly Wait[],
    field: "ms" | "requests" | "connections" | "downloaded",
  ): number => median(waits.map((wait) => wait[field]));
  const tripsOf = (waits: readonly Wait[]): number => medianOf(waits, "ms") / roundTripMs;
  const kbOf = (waits: readonly Wait[]): number => medianOf(waits, "downloaded") / 1000;
  const withCounts = (waits: readonly Wait[]): string =>
    `${tripsOf(waits).toFixed(2)} (${medianOf(waits, "requests")}, ${medianOf(waits, "connections")})`;

  type Cell = (waits: readonly Wait[]) => string;
  const row = (label: string, all: Waits, shown: Cell, judged: Cell): string[] => {
    const cell = (name: ClientName, write: Cell): string => {
      const waits = all.get(name);
      return waits ? write(waits) : "";
    };
    return [label, ...names.map((name) => cell(name, shown)), cell("perpkit", judged)];
  };
  const oneTrip: Cell = (waits) => `1: ${verdict(tripsOf(waits), ONE_TRIP)}`;
  const fewTrips: Cell = (waits) => `≤ ${MAX_START_TRIPS}: ${verdict(tripsOf(waits), MAX_START_TRIPS)}`;
  const fewBytes: Cell = (waits) => `≤ ${MAX_START_KB}: ${verdict(kbOf(waits), MAX_START_KB)}`;

  const rows = [
    row("A warm order", results.warm, withCounts, oneTrip),
    row(`An order after ${silenceMs / 1000} s of silence`, results.silent, withCounts, oneTrip),
    row("A risk-checked order", results.checked, withCounts, oneTrip),
    row(`A batch of ${BATCH_SIZE}, risk-checked by perpkit`, results.batch, withCounts, oneTrip),
    row(`Start to first order, ${USUAL_MARKETS} markets`, results.start, withCounts, fewTrips),
    row("Downloaded by then, KB", results.start, (waits) => figure(kbOf(waits)), fewBytes),
  ];
  print(table(["Trips (requests, new connections)", ...names.map((name) => LABELS[name]), "Target"], rows));
}

export async function trips(bench: Bench): Promise<void> {
  const { clients, roundTripMs } = bench.options;
  const names = ENTRANTS.filter((name) => clients.includes(name));
  if (names.length === 0) return;
  bench.print(`### Round trips of ${roundTripMs} ms, over TLS`);
  const distance = { roundTripMs, idleMs: IDLE_MS };
  report(bench, names, await withFarClients(bench, distance, (start) => measure(bench, names, start)));
}
