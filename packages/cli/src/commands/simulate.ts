import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  createSimulator,
  type FaultKind,
  type Simulator,
  type VenueConfig,
  type WireVenue,
} from "@perpkit/simulator";
import { EXIT, type ExitCode, UsageError } from "../exit.js";
import type { Screen } from "../output/screen.js";
import { count, type Line, toned, whole } from "../output/text.js";

const HEADER = "# Written by perpkit simulate, which will overwrite it.";
const STATUS_MS = 1000;

interface SimulateOptions {
  readonly out?: string;
  readonly port: number;
  readonly seed: number;
  readonly tick: number;
  readonly faults: number;
  readonly faultKinds?: string;
  readonly clockSkew: number;
  readonly pastDays: number;
  readonly scheduledFunding?: boolean;
  readonly hedge?: boolean;
  readonly rateLimits: boolean;
}

export async function simulate(screen: Screen, options: SimulateOptions): Promise<ExitCode> {
  const simulator = prepare(options);
  const server = await simulator.listen({ port: options.port }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new UsageError(`Cannot listen on port ${options.port} (${code}). Choose another, or 0 for any.`);
  });
  const timers = [setInterval(() => screen.progress(totals(simulator)), STATUS_MS)];
  if (options.tick > 0) timers.push(setInterval(() => simulator.engine.step(), options.tick));
  try {
    const configs = simulator.venues.map((venue) => server.config(venue));
    const files = options.out === undefined ? [] : save(configs, options.out);
    screen.result({ url: server.url, configs, files }, welcome(server.url, configs, files));
    if (!screen.signal.aborted) await once(screen.signal, "abort");
    screen.note([`Stopped after ${totals(simulator)}.`]);
    return EXIT.ok;
  } finally {
    for (const timer of timers) clearInterval(timer);
    await server.close();
  }
}

function prepare(options: SimulateOptions): Simulator {
  const { seed, hedge, rateLimits, faults, faultKinds, clockSkew, pastDays, scheduledFunding } = options;
  if (faultKinds !== undefined && faults === 0)
    throw new UsageError("--fault-kinds needs --faults, such as --faults 0.05.");
  const simulator = createSimulator({
    seed,
    rateLimits,
    pastDays,
    scheduledFunding,
    positionMode: hedge ? "hedge" : "one_way",
  });
  // The simulator refuses a kind that it does not know.
  const kinds = faultKinds?.split(",").map((kind) => kind.trim() as FaultKind);
  if (faults > 0) simulator.faults.set({ rate: faults, kinds });
  simulator.faults.skewClock(clockSkew);
  return simulator;
}

function totals({ stats }: Simulator): string {
  return `${count(stats.requests, "request")}, ${stats.throttled} throttled, ${count(stats.faults, "fault")}`;
}

function yamlOf(config: VenueConfig<WireVenue>): string[] {
  return Object.entries(config).map(([name, value]) => `${name}: ${value}`);
}

/** A file of the same name may hold someone's real keys, so only this command's own files are replaced. */
function save(configs: readonly VenueConfig<WireVenue>[], folder: string): string[] {
  const fileOf = ({ venue }: VenueConfig<WireVenue>): string => join(folder, `${venue}.yaml`);
  const files = configs.map(fileOf);
  try {
    const foreign = files.find((file) => existsSync(file) && !readFileSync(file, "utf8").startsWith(HEADER));
    if (foreign)
      throw new UsageError(`${foreign} exists, and simulate did not write it. Choose another folder.`);
    mkdirSync(folder, { recursive: true });
    for (const config of configs) writeFileSync(fileOf(config), [HEADER, ...yamlOf(config), ""].join("\n"));
    return files;
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`Cannot write to ${folder} (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function welcome(url: string, configs: readonly VenueConfig<WireVenue>[], files: readonly string[]): Line[] {
  return [
    toned("strong", `Serving one simulated account at ${url}. Ctrl-C ends.`),
    ...configs.flatMap((config, index) => [
      "",
      whole(`# ${files[index] ?? config.venue}`, "faint"),
      ...yamlOf(config),
    ]),
    "",
    files[0] ? `Try: perpkit doctor -c ${files[0]}` : "Save one of these as a file, or pass --out <folder>.",
  ];
}
