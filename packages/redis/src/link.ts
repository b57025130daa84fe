import { isIP } from "node:net";
import type { Clock, Denial } from "@perpkit/core/adapter";
import type { Redis } from "ioredis";
import { type Batch, recordInput, takeInput } from "./batch.js";
import type { Hold } from "./journal.js";
import type { Settings } from "./options.js";
import { PAUSE, RECORD, TAKE } from "./scripts.js";
import { uniqueName } from "./unique-name.js";

/** What Redis says to the claims of one request. */
export interface Answer {
  /** Absent when they were granted. */
  readonly denial: Denial | undefined;
  readonly paused: boolean;
  /** For each claim, the units that all processes now hold in its bucket. */
  readonly held: readonly number[];
}

type Script = "takeUnits" | "recordUnits" | "pauseBucket";
type Client = Redis & Record<Script, (keyCount: number, ...args: string[]) => Promise<unknown>>;
type TakeReply = [waitMs: number, cause: number, paused: number, held: number[]];

/** TCP, TLS, and the login. */
const ROUND_TRIPS_TO_CONNECT = 4;
export const HOLDS_PER_SCRIPT = 500;

/** One connection to Redis. The first error or late reply ends it for good, and no call ever rejects. */
export class Link {
  /** Resolves with the cause, in words that hold nothing of the login. */
  readonly ended: Promise<string>;
  readonly #client: Client;
  readonly #clock: Clock;
  readonly #prefix: string;
  readonly #timeoutMs: number;
  readonly #name = uniqueName();
  /** How to give up each call that awaits its reply. */
  readonly #pending = new Set<() => void>();
  /** Holds that Redis is about to be told of. */
  readonly #unsent: Hold[] = [];
  /** Redis answers in order, so this call is the last to settle. */
  #latest: Promise<unknown> | undefined;
  #onEnd: ((cause: string) => void) | undefined;

  constructor(
    Driver: typeof Redis,
    { server: { secure, ...server }, prefix, timeoutMs }: Settings,
    clock: Clock,
  ) {
    this.#clock = clock;
    this.#prefix = prefix;
    this.#timeoutMs = timeoutMs;
    this.ended = new Promise((resolve) => {
      this.#onEnd = resolve;
    });
    this.#client = new Driver({
      ...server,
      tls: secure ? { servername: isIP(server.host) ? undefined : server.host } : undefined,
      scripts: { takeUnits: { lua: TAKE }, recordUnits: { lua: RECORD }, pauseBucket: { lua: PAUSE } },
      lazyConnect: true,
      retryStrategy: () => null,
      enableOfflineQueue: false,
      enableReadyCheck: false,
      disableClientInfo: true,
      connectTimeout: 0,
      disconnectTimeout: 0,
    }) as Client;
    this.#client.on("error", (error) => this.end(causeOf(error)));
    this.#client.on("close", () => this.end("the connection closed"));
  }

  get alive(): boolean {
    return this.#onEnd !== undefined;
  }

  /** Connects and tries a write, which a replica or a server that is full or still loading would refuse. */
  async open(): Promise<void> {
    await this.#call(() => this.#client.connect(), ROUND_TRIPS_TO_CONNECT * this.#timeoutMs);
    // A call keeps the program running by its deadline, and an idle connection need not.
    if (this.alive) this.#client.stream.unref();
    await this.pause(`probe:${this.#name}`, 1);
  }

  /** Gives an answer for each request, or none at all if the link ends first. */
  async take(batch: Batch): Promise<Answer[] | undefined> {
    // What the venue has reported must count before more is granted.
    this.#flush();
    const { keys, argument } = takeInput(batch, this.#name);
    const replies = await this.#run("takeUnits", keys, argument);
    if (!Array.isArray(replies)) return undefined;
    return (replies as TakeReply[]).map(([waitMs, cause, paused, held], index) => {
      const full = waitMs > 0 ? batch.requests[index]?.[cause] : undefined;
      return { denial: full && { granted: false, key: full.key, waitMs }, paused: paused === 1, held };
    });
  }

  /** Tells Redis of holds, together with all others from this turn of the event loop. */
  record(holds: readonly Hold[]): void {
    if (this.#unsent.length === 0) setImmediate(() => this.#flush());
    for (const hold of holds) this.#unsent.push(hold);
  }

  /** Resolves when Redis has answered all that was sent, or the link has ended. */
  async drain(): Promise<void> {
    this.#flush();
    await this.#latest;
  }

  async pause(key: string, ms: number): Promise<void> {
    await this.#run("pauseBucket", [`${key}:pause`], Math.max(1, Math.ceil(ms)));
  }

  end(cause: string): void {
    if (!this.#onEnd) return;
    this.#onEnd(cause);
    this.#onEnd = undefined;
    for (const giveUp of this.#pending) giveUp();
    this.#client.disconnect();
  }

  #flush(): void {
    while (this.#unsent.length > 0) {
      const { keys, argument } = recordInput(
        this.#unsent.splice(0, HOLDS_PER_SCRIPT),
        this.#clock.monotonic(),
      );
      void this.#run("recordUnits", keys, argument);
    }
  }

  #run(script: Script, keys: readonly string[], argument: unknown): Promise<unknown> {
    const named = keys.map((key) => `${this.#prefix}:${key}`);
    const send = (): Promise<unknown> =>
      this.#client[script](named.length, ...named, JSON.stringify(argument));
    this.#latest = this.#call(send, this.#timeoutMs);
    return this.#latest;
  }

  async #call(send: () => Promise<unknown>, timeoutMs: number): Promise<unknown> {
    if (!this.alive) return undefined;
    return new Promise((resolve) => {
      const settle = (reply?: unknown): void => {
        this.#pending.delete(settle);
        cancelTimer();
        resolve(reply);
      };
      const expire = (): void => {
        if (this.#pending.has(settle)) this.end(`no answer within ${timeoutMs} ms`);
      };
      // If it was this process that stalled, the reply is in the socket, and is read before an immediate runs.
      const cancelTimer = this.#clock.after(timeoutMs, () => setImmediate(expire));
      this.#pending.add(settle);
      send().then(settle, (error) => this.end(causeOf(error)));
    });
  }
}

/** Only a code such as ECONNREFUSED or WRONGPASS, because Redis may quote the command that it refuses. */
function causeOf({ code, message }: NodeJS.ErrnoException): string {
  return code ?? /^[A-Z]{3,}\b/.exec(message)?.[0] ?? "the connection closed";
}
