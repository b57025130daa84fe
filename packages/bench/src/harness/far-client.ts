import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ClientApi, Distance, OperationName, Setup, Traffic } from "../contract.js";
import type { ClientName } from "./options.js";
import { type Remote, startClient } from "./processes.js";
import { type Bench, sound } from "./rounds.js";

/** A client's process, with a link to the server that nothing else uses. */
export interface FarClient {
  readonly name: ClientName;
  readonly remote: Remote<ClientApi>;
  readonly setup: Setup;
  /** What has passed since the last look. Throws if any of it was wrong. */
  traffic(): Promise<Traffic>;
}

export type StartFar = (name: ClientName, operation: OperationName, size?: number) => Promise<FarClient>;

/** Lets `work` start clients that trust the server's certificate, and stops those that it leaves running. */
export async function withFarClients<A>(
  { server, address }: Bench,
  distance: Distance,
  work: (start: StartFar) => Promise<A>,
): Promise<A> {
  const folder = await mkdtemp(join(tmpdir(), "perpkit-bench-"));
  const env = { NODE_EXTRA_CA_CERTS: join(folder, "certificate.pem") };
  const started: FarClient[] = [];
  try {
    await writeFile(env.NODE_EXTRA_CA_CERTS, await server.ask("certificate"));
    return await work(async (name, operation, size = 1) => {
      const setup = { ...address, ...(await server.ask("openLink", distance)), operation, size };
      const traffic = async (): Promise<Traffic> => sound(await server.ask("traffic", setup.baseUrl));
      const client = { name, remote: startClient(name, [], env), setup, traffic };
      started.push(client);
      return client;
    });
  } finally {
    await Promise.all(started.map(({ remote }) => remote.stop()));
    await rm(folder, { recursive: true });
    // A refusal explains whatever a client threw, so it takes that error's place.
    for (const client of started) await client.traffic();
  }
}
