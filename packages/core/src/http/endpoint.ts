import type { Codec } from "../codecs/codec.js";
import type { JsonMode } from "../codecs/json.js";
import type { Bucket } from "../limits/budget.js";

/**
 * What a request does, which decides its place in the queue and whether it may be repeated.
 * A `read` and an `idempotent` write are retried. A `write` and a `cancel` are sent once, and cancels go first.
 */
export type Effect = "read" | "idempotent" | "write" | "cancel";

/** One call of a venue's API, as data. */
export interface Endpoint<Params = never, Reply = unknown> {
  /** The HTTP method. It is `effect` that decides whether a request is repeated. */
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** What follows the protocol's `baseUrl`, without a query. */
  readonly path: string;
  /** Whether it needs the key and a signature. */
  readonly signed: boolean;
  /** What it does, which decides its place in the queue and whether it is retried. */
  readonly effect: Effect;
  /** Its own rate limit, besides those that the protocol puts on every request. */
  readonly bucket?: Bucket | undefined;
  /** Units taken from `bucket`; 1 unless stated. */
  readonly cost?: ((params: Params) => number) | undefined;
  /** How long after its signing the venue may still act on it, in milliseconds, if not for `recvWindowMs`. */
  readonly livesMs?: number | undefined;
  /** Reads the whole body of a successful reply. */
  readonly reply: Codec<Reply>;
  /** Overrides the protocol's way of parsing. */
  readonly json?: JsonMode | undefined;
  /** Set if a successful reply repeats the API key, which is then blanked out. */
  readonly echoesKey?: boolean | undefined;
}

/** The parameters of an endpoint that takes none. */
export type NoParams = Readonly<Record<string, never>>;
