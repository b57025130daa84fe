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
  connections: number;
  /** The first request that was wrong. */
  fault: string | undefined;
}

export interface ServerApi {
  listen(): Promise<Address>;
  stock(stock: Partial<Stock>): void;
  tally(): Tally;
}

export type OperationName =
  | "place"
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
  /** Prepares, makes one call, and gives the process's CPU and resident memory so far. */
  first(setup: Setup): Promise<Pick<Sample, "cpu" | "rss">>;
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
