import {
  answer,
  type ClientApi,
  machineMs,
  type OperationName,
  type Sample,
  type Setup,
} from "../contract.js";
import { times } from "../scenario.js";

/** One thing to measure. `check` throws on a wrong result, and is never timed. */
export interface Operation<Result = unknown> {
  call(): Promise<Result>;
  check(result: Result): void;
  /** Frees what a result holds, before the next call. */
  release?(result: Result): Promise<unknown>;
}

export type Operations = Partial<Record<OperationName, (setup: Setup) => Operation | Promise<Operation>>>;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function run(operation: Operation, calls: number, lanes: number): Promise<Sample> {
  const latencies = new Float64Array(calls);
  let started = 0;
  let last: unknown;
  async function lane(): Promise<void> {
    while (started < calls) {
      const index = started++;
      const startedAt = performance.now();
      const result = await operation.call();
      latencies[index] = performance.now() - startedAt;
      if (operation.release) await operation.release(result);
      if (index === calls - 1) last = result;
    }
  }

  const cpuBefore = cpuMs();
  await Promise.all(times(lanes, lane));
  const cpu = (cpuMs() - cpuBefore) / calls;
  const rss = process.memoryUsage.rss();
  operation.check(last);
  latencies.sort();
  const percentile = (share: number): number => latencies[Math.ceil(calls * share) - 1] ?? Number.NaN;
  return { cpu, p50: percentile(0.5), p99: percentile(0.99), rss };
}

/** Some objects are freed only by a finalizer, which runs in a later turn and needs a second collection. */
async function heap(): Promise<number> {
  if (!globalThis.gc) throw new Error("Weighing the heap needs node --expose-gc.");
  for (let pass = 0; pass < 3; pass++) {
    await new Promise((resolve) => setImmediate(resolve));
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

/** Makes this process a client that the harness can drive. */
export function serve(operations: Operations): void {
  let operation: Operation;
  let stopProfile: (file: string) => Promise<void>;

  async function prepare(setup: Setup): Promise<void> {
    const create = operations[setup.operation];
    if (!create) throw new Error(`This client has no operation ${setup.operation}.`);
    operation = await create(setup);
  }

  answer({
    prepare,
    heap,
    run: (calls, lanes) => run(operation, calls, lanes),
    async first(setup) {
      await prepare(setup);
      operation.check(await operation.call());
      return { at: machineMs(), cpu: cpuMs(), rss: process.memoryUsage.rss() };
    },
    async weigh() {
      const before = await heap();
      const result = await operation.call();
      const after = await heap();
      operation.check(result);
      await operation.release?.(result);
      return after - before;
    },
    async startProfile() {
      stopProfile = await startProfile();
    },
    stopProfile: (file) => stopProfile(file),
  } satisfies ClientApi);
}

/** Its modules are loaded late, so that they do not count towards a client's start-up. */
async function startProfile(): Promise<(file: string) => Promise<void>> {
  const { Session } = await import("node:inspector/promises");
  const { writeFile } = await import("node:fs/promises");
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 200 });
  await session.post("Profiler.start");
  return async (file) => writeFile(file, JSON.stringify((await session.post("Profiler.stop")).profile));
}
