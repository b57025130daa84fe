// Measures perpkit, as built, against its peers. The method is in docs/performance.md.

import { readFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { join } from "node:path";
import { type Options, readOptions, usage } from "./harness/options.js";
import { compile, PACKAGE, startServer } from "./harness/processes.js";
import type { Job } from "./harness/rounds.js";
import { MIB } from "./harness/tables.js";
import { backtest } from "./jobs/backtest.js";
import { book, burst, fapiList, fapiPlace, list, place, socket } from "./jobs/calls.js";
import { growth } from "./jobs/growth.js";
import { heap } from "./jobs/heap.js";
import { start } from "./jobs/start.js";
import { trips } from "./jobs/trips.js";

const JOBS: Readonly<Record<string, Job>> = {
  trips,
  place,
  list,
  book,
  burst,
  start,
  "fapi-place": fapiPlace,
  "fapi-list": fapiList,
  socket,
  markets: growth("markets"),
  orders: growth("orders"),
  fills: growth("fills"),
  books: growth("books"),
  heap,
  backtest,
};

function versionOf(name: string): string {
  const manifest = readFileSync(join(PACKAGE, "node_modules", name, "package.json"), "utf8");
  return `${name} ${JSON.parse(manifest).version}`;
}

function conditions({ rounds }: Options): string {
  const memory = `${(totalmem() / MIB / 1024).toFixed(0)} GiB`;
  const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${memory}, ${process.platform} ${process.arch}`;
  const versions = [
    `Node ${process.versions.node}`,
    ...["perpkit", "ccxt", "bybit-api", "ws", "grademark"].map(versionOf),
  ];
  return `${machine}, load ${loadavg()[0]?.toFixed(1)} at the start. ${versions.join(", ")}. Rounds: ${rounds}.`;
}

async function run(options: Options): Promise<void> {
  const print = (block: string): void => console.log(`${block}\n`);
  await compile();
  const server = startServer();
  try {
    const bench = { options, server, address: await server.ask("listen"), print };
    print(conditions(options));
    for (const name of options.jobs) {
      const startedAt = performance.now();
      await JOBS[name]?.(bench);
      console.error(`(${name} took ${((performance.now() - startedAt) / 1000).toFixed(0)} s)\n`);
    }
  } finally {
    await server.stop();
  }
}

try {
  const options = readOptions(process.argv.slice(2), Object.keys(JOBS));
  if (options) await run(options);
  else console.log(usage(Object.keys(JOBS)));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
