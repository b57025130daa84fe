import type { Address, ClientApi, OperationName, ServerApi, Stock, Tally } from "../contract.js";
import type { ClientName, Options } from "./options.js";
import { type Remote, startClient } from "./processes.js";
import { profileFile, summarize } from "./profile.js";

/** What every job works with. */
export interface Bench {
  readonly options: Options;
  readonly server: Remote<ServerApi>;
  readonly address: Address;
  /** Adds a block of Markdown to the report. */
  print(block: string): void;
}

export type Job = (bench: Bench) => Promise<void>;

/** One client at one operation, in a process of its own. */
export interface Entrant {
  readonly client: ClientName;
  readonly operation: OperationName;
  readonly size: number;
  readonly stock?: Partial<Stock>;
}

/** What each entrant of a job does. */
export interface Turns<E, A> {
  readonly rounds: number;
  readonly nodeFlags?: string[];
  readonly env?: NodeJS.ProcessEnv;
  warmUp(client: Remote<ClientApi>, entrant: E): Promise<unknown>;
  measure(client: Remote<ClientApi>, entrant: E): Promise<A>;
}

/** Each round starts one place further on, so that no entrant always follows the same pause. */
export async function interleave<E, A>(
  entrants: readonly E[],
  rounds: number,
  measure: (entrant: E) => Promise<A>,
): Promise<Map<E, A[]>> {
  const results = new Map(entrants.map((entrant): [E, A[]] => [entrant, []]));
  for (let round = 0; round < rounds; round++) {
    const first = round % entrants.length;
    for (const entrant of [...entrants.slice(first), ...entrants.slice(0, first)])
      results.get(entrant)?.push(await measure(entrant));
  }
  return results;
}

/** Throws if the server found any request wrong. */
export function sound<Seen extends Tally>(seen: Seen): Seen {
  if (seen.fault) throw new Error(`The server refused a request. ${seen.fault}`);
  return seen;
}

/** What the server has seen since the last look. Throws if any of it was wrong. */
export async function tallyOf({ server }: Bench): Promise<Tally> {
  return sound(await server.ask("tally"));
}

/** Has a client make calls, and checks that each reached the server, on a connection that was kept. */
export async function counted<A>(
  bench: Bench,
  name: string,
  expected: { readonly requests: number; readonly lanes: number },
  work: () => Promise<A>,
): Promise<A> {
  await tallyOf(bench);
  const result = await work();
  // A client that waits for its turn may ping meanwhile, and a ping may need a connection of its own.
  const { requests, pings, connections } = await tallyOf(bench);
  if (requests - pings !== expected.requests)
    throw new Error(`${name} made ${requests - pings} requests, not ${expected.requests}.`);
  if (connections > expected.lanes + pings)
    throw new Error(`${name} opened ${connections} connections, so it does not keep them alive.`);
  return result;
}

/** Starts a process for each entrant, warms each up, and measures them in turns. */
export async function compete<E extends Entrant, A>(
  bench: Bench,
  entrants: readonly E[],
  turns: Turns<E, A>,
): Promise<Map<E, A[]>> {
  const { server, address, options } = bench;
  const clients = new Map(
    entrants.map((entrant) => [entrant, startClient(entrant.client, turns.nodeFlags, turns.env)]),
  );
  try {
    for (const [entrant, client] of clients) {
      await server.ask("stock", entrant.stock ?? {});
      await client.ask("prepare", { ...address, operation: entrant.operation, size: entrant.size });
      await turns.warmUp(client, entrant);
      if (options.profile) await client.ask("startProfile");
    }
    const results = await interleave(entrants, turns.rounds, async (entrant) => {
      await server.ask("stock", entrant.stock ?? {});
      return turns.measure(clients.get(entrant) as Remote<ClientApi>, entrant);
    });
    if (options.profile) for (const [entrant, client] of clients) await reportProfile(bench, entrant, client);
    return results;
  } finally {
    await Promise.all([...clients.values()].map((client) => client.stop()));
    await server.ask("stock", {});
    // A refusal explains whatever a client threw, so it takes that error's place.
    await tallyOf(bench);
  }
}

async function reportProfile(bench: Bench, entrant: Entrant, client: Remote<ClientApi>): Promise<void> {
  const file = profileFile(
    `${entrant.operation}${entrant.size > 1 ? `-${entrant.size}` : ""}-${entrant.client}`,
  );
  await client.ask("stopProfile", file);
  bench.print(summarize(file));
}
