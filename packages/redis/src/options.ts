import { ExchangeError } from "@perpkit/core";
import { isLeft, isRecord, setting } from "@perpkit/core/adapter";

/** Where the shared budget is kept, and how to do without it. */
export interface RedisStoreOptions {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. There is no default. */
  readonly url: string;
  /** The start of every key. Only processes with the same prefix share a budget. Defaults to `perpkit`. */
  readonly prefix?: string | undefined;
  /** The most processes that share a limit. Without Redis, each keeps to 1/`processes` of it. Defaults to 4. */
  readonly processes?: number | undefined;
  /** How long Redis may take to answer, in milliseconds. Connecting gets four times as long. Defaults to 250. */
  readonly timeoutMs?: number | undefined;
}

export interface Settings {
  readonly server: Server;
  readonly prefix: string;
  readonly processes: number;
  readonly timeoutMs: number;
}

interface Server {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username: string;
  readonly password: string;
  readonly secure: boolean;
}

const DEFAULT_PORT = 6379;

export function readOptions(options: unknown): Settings {
  if (!isRecord(options)) refuse('redisStore takes an object, such as { url: "redis://host:6379" }.');
  const read = setting
    .group<Partial<RedisStoreOptions>>("A rate budget in Redis", {
      url: setting.url("The address of Redis", ["redis", "rediss"], true),
      prefix: setting.text("The start of every key"),
      processes: setting.integer("The most processes that share a limit", 1, 10_000),
      timeoutMs: setting.integer("How long Redis may take to answer, in milliseconds", 1, 60_000),
    })
    .read(options, "redisStore");
  if (isLeft(read)) throw read.left;
  const { url, prefix = "perpkit", processes = 4, timeoutMs = 250 } = read.right;
  if (url === undefined) refuse("redisStore.url is required. There is no default address.");
  return { server: serverAt(new URL(url)), prefix, processes, timeoutMs };
}

function serverAt({ protocol, hostname, port, pathname, username, password }: URL): Server {
  if (hostname === "") refuse("redisStore.url must name a host.");
  if (!/^(\/\d{1,9})?$/.test(pathname)) refuse("The path of redisStore.url must be a database number.");
  return {
    host: hostname.replace(/^\[|\]$/g, ""),
    port: port === "" ? DEFAULT_PORT : Number(port),
    db: Number(pathname.slice(1)),
    username: unescaped(username),
    password: unescaped(password),
    secure: protocol === "rediss:",
  };
}

function unescaped(login: string): string {
  try {
    return decodeURIComponent(login);
  } catch {
    return refuse("The login in redisStore.url has a broken escape. Write % as %25.");
  }
}

function refuse(message: string): never {
  throw new ExchangeError("config", message);
}
