import { basename, dirname } from "node:path";
import type { ClientName } from "../harness/options.js";
import { startClient } from "../harness/processes.js";
import { profileFile, summarize } from "../harness/profile.js";
import { type Bench, interleave, tallyOf } from "../harness/rounds.js";
import { againstPeers, figure, LABELS, MIB, median, table, withSpread } from "../harness/tables.js";

interface Start {
  readonly ms: number;
  readonly cpu: number;
  readonly mib: number;
  readonly requests: number;
}

/** Times a new process from before it is spawned until it reports its first acknowledged order. */
async function startOnce(bench: Bench, name: ClientName, nodeFlags?: string[]): Promise<Start> {
  const spawnedAt = performance.now();
  const client = startClient(name, nodeFlags);
  try {
    const { cpu, rss } = await client.ask("first", { ...bench.address, operation: "place", size: 1 });
    const ms = performance.now() - spawnedAt;
    return { ms, cpu, mib: rss / MIB, requests: (await tallyOf(bench)).requests };
  } finally {
    await client.stop();
  }
}

async function profile(bench: Bench, name: ClientName): Promise<void> {
  const file = profileFile(`start-${name}`);
  const place = [`--cpu-prof-dir=${dirname(file)}`, `--cpu-prof-name=${basename(file)}`];
  await startOnce(bench, name, ["--cpu-prof", "--cpu-prof-interval=200", ...place]);
  bench.print(summarize(file));
}

export async function start(bench: Bench): Promise<void> {
  const { clients, rounds } = bench.options;
  // One start each goes uncounted, to fill the disk cache and the server's pages.
  if (rounds > 1) for (const name of clients) await startOnce(bench, name);
  const starts = await interleave(clients, rounds, (name) => startOnce(bench, name));
  const all = (name: ClientName, field: keyof Start): number[] =>
    (starts.get(name) ?? []).map((one) => one[field]);
  const judged = (name: ClientName, field: keyof Start): string[] => {
    const medians = new Map(clients.map((client) => [client, median(all(client, field))]));
    return [withSpread(all(name, field)), ...againstPeers(name, medians, { perpkit: { limit: 1 } })];
  };

  bench.print("### Process start to first order");
  if (bench.options.profile) for (const name of clients) await profile(bench, name);
  const rows = clients.map((name) => [
    LABELS[name],
    String(median(all(name, "requests"))),
    figure(median(all(name, "cpu"))),
    ...judged(name, "ms"),
    ...judged(name, "mib"),
  ]);
  const judging = ["÷ peer", "Target"];
  bench.print(
    table(["Client", "Requests", "CPU, ms", "Time, ms", ...judging, "Resident, MiB", ...judging], rows),
  );
}
