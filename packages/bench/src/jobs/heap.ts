import { type Bench, compete, counted } from "../harness/rounds.js";
import { MIB, table, verdict } from "../harness/tables.js";

const CALLS = 1_000_000;
const READINGS = 10;
const LANES = 24;
/** Over half a million calls this is four bytes a call, less than the smallest leak. */
const MAX_GROWTH_MIB = 2;

export async function heap(bench: Bench): Promise<void> {
  const { clients, share } = bench.options;
  if (!clients.includes("perpkit")) return;
  const calls = Math.ceil((CALLS * share) / READINGS);
  // Each of the two REST clients may open a connection for every lane.
  const expected = { requests: calls, lanes: 2 * LANES + 1 };

  bench.print(`### The heap over ${(calls * READINGS).toLocaleString("en-US")} orders`);
  const results = await compete(bench, [{ client: "perpkit", operation: "mixed", size: 1 }], {
    rounds: READINGS,
    nodeFlags: ["--expose-gc"],
    warmUp: async () => {},
    async measure(client) {
      const { rss } = await counted(bench, "perpkit", expected, () => client.ask("run", calls, LANES));
      return { heap: (await client.ask("heap")) / MIB, rss: rss / MIB };
    },
  });

  const readings = [...results.values()].flat();
  const header = ["Orders, thousands", ...readings.map((_, index) => String(((index + 1) * calls) / 1000))];
  const rows = [
    ["Heap, MiB", ...readings.map((reading) => reading.heap.toFixed(1))],
    ["Resident, MiB", ...readings.map(({ rss }) => rss.toFixed(0))],
  ];
  // The memory of recent orders fills and is halved by turns, so peaks are compared, not single readings.
  const heaps = readings.map((reading) => reading.heap);
  const grown = Math.max(...heaps.slice(READINGS / 2)) - Math.max(...heaps.slice(0, READINGS / 2));
  bench.print(table(header, rows));
  bench.print(
    `From the first half to the second, the heap's peak changed by ${grown.toFixed(2)} MiB. ` +
      `Target ≤ ${MAX_GROWTH_MIB}: ${verdict(grown, MAX_GROWTH_MIB)}.`,
  );
}
