import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import type { Answer, ClientApi, Question, ServerApi } from "../contract.js";
import { CLIENTS, type ClientName } from "./options.js";

export const PACKAGE: string = join(import.meta.dirname, "../..");
const DIST = join(PACKAGE, "dist");
/** No question takes this long, unless a client waits for something that will never come. */
const PATIENCE_MS = 180_000;

/** Makes one plain JavaScript file of each process. The libraries stay outside, as they are installed or built. */
export async function compile(): Promise<void> {
  if (!existsSync(join(PACKAGE, "../../dist/index.js")))
    throw new Error("perpkit is measured as built. Run `npm run build` first.");
  await build({
    absWorkingDir: PACKAGE,
    entryPoints: [
      "src/server/main.ts",
      "src/backtest/main.ts",
      ...CLIENTS.map((name) => `src/clients/${name}.ts`),
    ],
    outdir: DIST,
    bundle: true,
    packages: "external",
    // The root's tsconfig would resolve "perpkit" to its source.
    tsconfig: "../../tsconfig.base.json",
    format: "esm",
    platform: "node",
    logLevel: "warning",
  });
}

type Method<Api, K extends keyof Api> = Extract<Api[K], (...args: never[]) => unknown>;

/** A child process that answers one question at a time. It exits by itself if this process does. */
export class Remote<Api> {
  private readonly name: string;
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;

  constructor(name: string, nodeFlags: string[], env: NodeJS.ProcessEnv = {}) {
    this.name = name;
    // Our own environment is left out, as its proxies and loaders would change a client's work.
    this.child = fork(join(DIST, `${name}.js`), { execArgv: nodeFlags, env });
    this.exited = once(this.child, "exit");
  }

  async ask<K extends keyof Api & string>(
    method: K,
    ...args: Parameters<Method<Api, K>>
  ): Promise<Awaited<ReturnType<Method<Api, K>>>> {
    const timer = setTimeout(() => this.child.kill(), PATIENCE_MS);
    this.child.send({ method, args } satisfies Question, () => {});
    const answer: Answer = await Promise.race([
      once(this.child, "message").then(([message]) => message),
      this.exited.then(() => ({ error: "The process died, or was stopped for taking too long." })),
    ]);
    clearTimeout(timer);
    if ("error" in answer) throw new Error(`${this.name} failed in ${method}: ${answer.error}`);
    return answer.value as Awaited<ReturnType<Method<Api, K>>>;
  }

  async stop(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.exited;
  }
}

export function startServer(): Remote<ServerApi> {
  return new Remote("server/main", []);
}

export function startClient(
  name: ClientName,
  nodeFlags: string[] = [],
  env?: NodeJS.ProcessEnv,
): Remote<ClientApi> {
  return new Remote(`clients/${name}`, nodeFlags, env);
}
