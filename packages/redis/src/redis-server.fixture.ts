import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";

/** Tests that need Redis are skipped without the binary, unless PERPKIT_REQUIRE_REDIS is set: then they fail. */
export const WITHOUT_REDIS =
  process.env.PERPKIT_REQUIRE_REDIS === undefined && spawnSync("redis-server", ["--version"]).status !== 0;

const PASSWORD = "s3cret/p@ss word";

/** Starts a redis-server with a password on a free loopback port, and ends it with the test. */
export async function startRedis() {
  const port = await freePort();
  let server: ChildProcess | undefined;

  async function start() {
    const settings = { bind: "127.0.0.1", port, save: "", dir: tmpdir(), requirepass: PASSWORD };
    const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
    const child = spawn("redis-server", args, { stdio: ["ignore", "pipe", "inherit"] });
    server = child;
    let log = "";
    await new Promise((resolve, reject) => {
      child.on("error", (error) => reject(new Error(`This test needs redis-server: ${error.message}`)));
      child.on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
      child.stdout.on("data", (text) => {
        log += text;
        if (log.includes("Ready to accept connections")) resolve(undefined);
      });
    });
  }

  async function kill() {
    if (server?.pid && server.kill("SIGKILL")) await once(server, "exit");
  }

  /** Runs one command on a connection of its own. */
  async function command(name: string, ...args: string[]): Promise<any> {
    const client = new Redis({ host: "127.0.0.1", port, password: PASSWORD, retryStrategy: () => null });
    return client.call(name, ...args).finally(() => client.disconnect());
  }

  onTestFinished(kill);
  await start();
  return {
    url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
    start,
    kill,
    command,
    freeze: () => server?.kill("SIGSTOP"),
    thaw: () => server?.kill("SIGCONT"),
  };
}

async function freePort(): Promise<number> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return port;
}
