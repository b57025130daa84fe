// What the harness may ask of the processes that it starts.

export interface Address {
  readonly baseUrl: string;
  readonly streamUrl: string;
  /** Each byte written to this port asks for that many deltas on every book of the writer's. */
  readonly pacerPort: number;
}

/** How many rows the server's long lists have. */
export interface Stock {
  readonly markets: number;
  readonly orders: number;
  readonly fills: number;
}

/** What the server has seen since it was last asked. */
export interface Tally {
  /** HTTP requests, and orders over the trade socket. */
  requests: number;
  /** Those of them that read the clock, which is how an idle client keeps its connection warm. */
  pings: number;
  connections: number;
  /** The first request that was wrong. */
  fault: string | undefined;
}

export interface Distance {
  readonly roundTripMs: number;
  /** A connection that carries nothing for this long is closed. */
  readonly idleMs: number;
}

/** What a link has carried. */
export interface Flow {
  connections: number;
  /** Bytes to the client, those of TLS included. */
  downloaded: number;
  /** When the first of these connections was opened, by `machineMs`. */
  firstAt: number | undefined;
}

export type Traffic = Tally & Flow;

/** A monotonic clock that every process on the machine shares. */
export function machineMs(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export interface ServerApi {
  listen(): Promise<Address>;
  stock(stock: Partial<Stock>): void;
  tally(): Tally;
  /** What a client of a link must trust, in PEM. */
  certificate(): string;
  /** Opens a way to the server over TLS, for one client. */
  openLink(distance: Distance): Promise<Pick<Address, "baseUrl" | "streamUrl">>;
  /** What has passed over a link since this was last asked. */
  traffic(baseUrl: string): Traffic;
}

export type OperationName =
  | "place"
  | "checked"
  | "batch"
  | "list"
  | "book"
  | "burst"
  | "socket"
  | "fapi-place"
  | "fapi-list"
  | "markets"
  | "orders"
  | "fills"
  | "books"
  | "mixed";

export interface Setup extends Address {
  readonly operation: OperationName;
  /** How many items one call handles. */
  readonly size: number;
}

/** Times are milliseconds a call, and memory is bytes. */
export interface Sample {
  readonly cpu: number;
  readonly p50: number;
  readonly p99: number;
  readonly rss: number;
}

export interface ClientApi {
  /** Prepares, makes one call, and gives the process's CPU and resident memory so far, and the `machineMs`. */
  first(setup: Setup): Promise<Pick<Sample, "cpu" | "rss"> & { readonly at: number }>;
  prepare(setup: Setup): Promise<void>;
  /** Makes calls with `lanes` of them in flight, and checks the last result. */
  run(calls: number, lanes: number): Promise<Sample>;
  /** The heap that the result of one call keeps alive. */
  weigh(): Promise<number>;
  /** The heap in use after a full collection. */
  heap(): Promise<number>;
  startProfile(): Promise<void>;
  stopProfile(file: string): Promise<void>;
}

export interface Question {
  readonly method: string;
  readonly args: readonly unknown[];
}

export type Answer = { readonly value: unknown } | { readonly error: string };

/** Serves the parent process's questions, and exits once it disconnects. */
export function answer(api: ServerApi | ClientApi): void {
  const reply = (message: Answer): unknown => process.send?.(message);
  process.on("disconnect", () => process.exit());
  process.on("message", async ({ method, args }: Question) => {
    try {
      reply({ value: await Reflect.apply(Reflect.get(api, method), api, args) });
    } catch (error) {
      reply({ error: error instanceof Error ? String(error.stack) : JSON.stringify(error) });
    }
  });
}
