import type { ClientName } from "../harness/options.js";
import { type Bench, compete, type Entrant, type Job } from "../harness/rounds.js";
import { figure, LABELS, median, ratioOf, table, verdict, withSpread } from "../harness/tables.js";

const FACTOR = 10;
/** Linear growth gives 1 and quadratic growth 10. The room is for caches and the collector. */
const MAX_RATIO = 1.5;

const USUAL_SIZES = { markets: 1000, orders: 500, fills: 10_000, books: 50 } as const;
const TITLES = {
  markets: "markets",
  orders: "open orders",
  fills: "fills of history",
  books: "watched books",
};

/** For one item: microseconds and bytes. */
interface Cost {
  readonly cpu: number;
  readonly time: number;
  readonly heap: number;
}

/** Both sizes handle the same number of items in a round, so that neither is the warmer. */
interface Sized extends Entrant {
  readonly calls: number;
}

async function measure(bench: Bench, client: ClientName, kind: keyof typeof USUAL_SIZES): Promise<void> {
  const { rounds, sizeShare } = bench.options;
  const usual = Math.ceil(USUAL_SIZES[kind] * sizeShare);
  const entrants = [1, FACTOR].map((factor): Sized => {
    const size = usual * factor;
    return { client, operation: kind, size, calls: FACTOR / factor, stock: { [kind]: size } };
  });

  bench.print(`### Growth: ${TITLES[kind]} (${LABELS[client]})`);
  const costs = await compete(bench, entrants, {
    // These rounds are long, so there are half as many.
    rounds: Math.ceil(rounds / 2),
    nodeFlags: ["--expose-gc"],
    warmUp: (remote, { calls }) => remote.ask("run", calls, 1),
    async measure(remote, { calls, size }): Promise<Cost> {
      const { cpu, p50 } = await remote.ask("run", calls, 1);
      return {
        cpu: (cpu * 1000) / size,
        time: (p50 * 1000) / size,
        heap: (await remote.ask("weigh")) / size,
      };
    },
  });

  const row = (label: string, field: keyof Cost): string[] => {
    const [small = [], large = []] = [...costs.values()].map((all) => all.map((cost) => cost[field]));
    const target = `≤ ${MAX_RATIO}: ${verdict(median(large) / median(small), MAX_RATIO)}`;
    const shown = field === "heap" ? (values: number[]) => figure(median(values)) : withSpread;
    return [label, shown(small), shown(large), ratioOf(median(large), median(small)), target];
  };
  const sizes = entrants.map(({ size }) => `At ${size.toLocaleString("en-US")}`);
  const rows = [row("CPU, µs", "cpu"), row("Time, µs", "time"), row("Heap kept, bytes", "heap")];
  bench.print(table(["For one", ...sizes, "Ratio", "Target"], rows));
}

/** Runs on the default transport, unless only another is chosen. */
export function growth(kind: keyof typeof USUAL_SIZES): Job {
  return async (bench) => {
    const client = bench.options.clients.find((name) => ["perpkit", "direct", "ky"].includes(name));
    if (client) await measure(bench, client, kind);
  };
}
