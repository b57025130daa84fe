// The jobs that repeat one call in a warm process.

import type { OperationName, Sample } from "../contract.js";
import { CLIENTS, type ClientName } from "../harness/options.js";
import { type Bench, compete, counted, type Entrant, type Job } from "../harness/rounds.js";
import {
  againstPeers,
  figure,
  LABELS,
  MIB,
  median,
  ratioOf,
  type Targets,
  table,
  withSpread,
} from "../harness/tables.js";

/** A warm-up is this many rounds long, which the optimizing compiler needs to settle. */
const WARM_UP_ROUNDS = 4;

/**
 * Has glibc keep freed memory. By default a process may or may not fall into handing its read buffers back and
 * faulting them in again, which on a virtual machine can double any client's cost for a large reply.
 */
const STEADY_MALLOC = { MALLOC_TRIM_THRESHOLD_: String(256 * MIB), MALLOC_MMAP_THRESHOLD_: String(16 * MIB) };

interface CallJob {
  readonly title: string;
  readonly entrants: readonly Entrant[];
  /** In one round. */
  readonly calls: number;
  readonly requestsPerCall: number;
  readonly targets?: Targets;
  /** Tells apart the rows of a job that has several operations. */
  readonly routes?: Partial<Record<OperationName, string>>;
}

function entrantsOf(operation: OperationName, clients: readonly ClientName[], size = 1): Entrant[] {
  return clients.map((client) => ({ client, operation, size }));
}

function jobOf(job: CallJob): Job {
  return async (bench) => {
    const { clients, rounds, share } = bench.options;
    const entrants = job.entrants.filter(({ client }) => clients.includes(client));
    if (entrants.length === 0) return;
    const calls = Math.ceil(job.calls * share);
    const expected = { requests: calls * job.requestsPerCall, lanes: 1 };
    bench.print(`### ${job.title}`);
    const samples = await compete(bench, entrants, {
      rounds,
      env: STEADY_MALLOC,
      warmUp: (client) => client.ask("run", calls * WARM_UP_ROUNDS, 1),
      measure: (client, entrant) =>
        counted(bench, entrant.client, expected, () => client.ask("run", calls, 1)),
    });
    report(bench, job, samples);
  };
}

function report(bench: Bench, { targets, routes }: CallJob, samples: Map<Entrant, Sample[]>): void {
  const micros = (entrant: Entrant, field: keyof Sample): number[] =>
    (samples.get(entrant) ?? []).map((sample) => sample[field] * 1000);
  const cpuOf = (entrant: Entrant): number[] => micros(entrant, "cpu").map((cpu) => cpu / entrant.size);
  const entrants = [...samples.keys()];
  const medians = new Map(entrants.map((entrant) => [entrant.client, median(cpuOf(entrant))]));
  const medianOf = (client: ClientName, operation: OperationName): number | undefined => {
    const found = entrants.find((entrant) => entrant.client === client && entrant.operation === operation);
    return found && median(cpuOf(found));
  };

  const rows = [...samples].map(([entrant, rounds]) => {
    const { client, operation } = entrant;
    const cpu = median(cpuOf(entrant));
    return [
      LABELS[client],
      routes?.[operation] ?? "",
      withSpread(cpuOf(entrant)),
      figure(median(micros(entrant, "p50"))),
      figure(median(micros(entrant, "p99"))),
      figure(median(rounds.map(({ rss }) => rss / MIB))),
      ratioOf(cpu, medianOf("floor", operation)),
      operation === "socket" ? ratioOf(cpu, medianOf(client, "place")) : "",
      ...againstPeers(client, medians, targets ?? {}),
    ];
  });
  const figures = ["CPU, µs", "p50, µs", "p99, µs", "Resident, MiB"];
  bench.print(
    table(["Client", "Route", ...figures, "CPU ÷ floor", "CPU ÷ REST", "CPU ÷ peer", "Target"], rows),
  );
}

const WITH_BOOKS: readonly ClientName[] = ["perpkit", "ccxt", "floor"];
const WITHOUT_PEERS: readonly ClientName[] = ["perpkit", "direct", "ky", "floor"];

export const place: Job = jobOf({
  title: "Place an order",
  entrants: entrantsOf("place", CLIENTS),
  calls: 1500,
  requestsPerCall: 1,
  targets: { perpkit: { limit: 0.7 } },
});

export const list: Job = jobOf({
  title: "List 50 open orders",
  entrants: entrantsOf("list", CLIENTS),
  calls: 600,
  requestsPerCall: 1,
  targets: { perpkit: { limit: 0.9, of: "ccxt" }, direct: { limit: 0.85 } },
});

export const book: Job = jobOf({
  title: "Apply a 10-level delta to a 200-level book and read the best bid",
  entrants: entrantsOf("book", WITH_BOOKS),
  calls: 3000,
  requestsPerCall: 0,
  targets: { perpkit: { limit: 0.8 } },
});

export const burst: Job = jobOf({
  title: "The same deltas in bursts of 100 (CPU a delta, latency a burst)",
  entrants: entrantsOf("burst", WITH_BOOKS, 100),
  calls: 100,
  requestsPerCall: 0,
  targets: { perpkit: { limit: 0.8 } },
});

export const fapiPlace: Job = jobOf({
  title: "futuresopenapi: place an order",
  entrants: entrantsOf("fapi-place", WITHOUT_PEERS),
  calls: 1200,
  requestsPerCall: 1,
});

export const fapiList: Job = jobOf({
  title: "futuresopenapi: list 50 open orders",
  entrants: entrantsOf("fapi-list", WITHOUT_PEERS),
  calls: 400,
  requestsPerCall: 2,
});

export const socket: Job = jobOf({
  title: "Place an order over the trade socket, against REST",
  entrants: [...entrantsOf("place", ["perpkit", "floor"]), ...entrantsOf("socket", ["perpkit", "floor"])],
  calls: 1500,
  requestsPerCall: 1,
  routes: { place: "REST", socket: "socket" },
});
