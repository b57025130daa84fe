import type { JsonMode } from "../codecs/json.js";
import type { ErrorKind } from "../errors.js";
import type { Bucket } from "../limits/budget.js";
import type { Result } from "../result.js";
import type { Endpoint } from "./endpoint.js";
import type { Reply } from "./transport.js";

/** What a signature is made from. `timestamp` is the venue's time in epoch milliseconds. */
export interface Signer {
  /** The key that names the account. */
  readonly apiKey: string;
  /** The secret to sign with. It must never be sent. */
  readonly apiSecret: string;
  /** The third secret, on a venue whose settings have a `passphrase`. */
  readonly passphrase?: string | undefined;
  /** The venue's time in epoch milliseconds. */
  readonly timestamp: number;
  /** For how many milliseconds after `timestamp` the venue may act on the request. */
  readonly recvWindowMs: number;
}

/** A request as it goes on the wire. `query` has no `?`, and is sent byte for byte. */
export interface Encoded {
  /** Replaces the endpoint's path, on a venue that puts parameters in it. */
  readonly path?: string | undefined;
  /** Already escaped, and without the `?`. Empty if there is none. */
  readonly query: string;
  /** The venue's own headers, such as the key, the signature and the content type. */
  readonly headers: Readonly<Record<string, string>>;
  /** The exact text to send. Absent on a request without a body. */
  readonly body: string | undefined;
}

/**
 * An error that a venue has reported. On a write, the kinds `unavailable`, `timeout` and `bad_reply` mean
 * that the outcome is unknown; every other kind promises that nothing was done.
 */
export interface Refusal {
  /** The unified kind, usually from an `errorTable`. */
  readonly kind: ErrorKind;
  /** The venue's own error code, as text. */
  readonly code: string | undefined;
  /** The venue's own words. Core removes credentials from them and adds a remedy. */
  readonly message: string;
}

/** What a reply says about its endpoint's rate limit. `resetAt` is in epoch milliseconds. */
export interface Usage {
  /** How many units the venue allows in a window. */
  readonly limit: number;
  /** How many of them are left. */
  readonly remaining: number;
  /** When the allowance is renewed, in epoch milliseconds. Absent if the reply does not say. */
  readonly resetAt: number | undefined;
}

/** Units that one request takes from one bucket. */
export interface Charge {
  /** The limit that the request counts against. */
  readonly bucket: Bucket;
  /** How many of its units the request takes. */
  readonly cost: number;
}

/** How much of a bucket a reply says has been used, by all clients together. */
export interface Count {
  /** The limit that the reply speaks of. */
  readonly bucket: Bucket;
  /** How many of its units are spent in the present window. */
  readonly used: number;
}

/** How one venue spells requests and replies. */
export interface Protocol {
  /** Without a trailing slash. It may end in a path prefix. */
  readonly baseUrl: string;
  /** How replies are parsed, unless an endpoint says otherwise. */
  readonly json: JsonMode;
  /** How long to stay silent after HTTP 403 or 418, in milliseconds. */
  readonly banMs: number;
  /** The limits that a request counts against besides its endpoint's own, such as the address's. */
  sharedBuckets(endpoint: Endpoint): readonly Bucket[];
  /**
   * Further limits, whose bucket or cost depends on the request: its weight, or a bucket for each instrument in a
   * batch. The narrowest comes first, as it is the one paused when the venue throttles an endpoint without its own.
   */
  charges?(endpoint: Endpoint, params: object): readonly Charge[];
  /** Stands for `baseUrl` in the names of budgets and bans. Protocols that give the same share them, over any hosts. */
  readonly budgetUrl?: string | undefined;
  /** Spells a request, and signs it if given a signer. */
  encode(endpoint: Endpoint, params: object, signer: Signer | undefined): Result<Encoded>;
  /** Finds the error in a parsed body, or gives `undefined` for a success. */
  classify(body: unknown, endpoint: Endpoint): Refusal | undefined;
  /**
   * Judges a reply whose status is not 2xx, where the body knows better: a 503 that says nothing was done, or a 403
   * that is no ban (a 418 always is). `body` is `undefined` if it is not JSON. Giving `undefined` leaves the verdict to the status.
   */
  classifyFailure?(status: number, body: unknown, endpoint: Endpoint): Refusal | undefined;
  /** How long a throttle or a ban lasts, by a reply that has no `Retry-After`. `now` is the venue's time. */
  pauseMs?(reply: Reply, now: number): number | undefined;
  /** What a reply says of its endpoint's own rate limit, if anything. */
  usage?(reply: Reply, body: unknown): Usage | undefined;
  /** What a reply says of the buckets in `charges`. */
  counts?(reply: Reply): readonly Count[];
}

/** Turns lists of a venue's error codes, by kind, into a lookup by code. */
export function errorTable(
  codes: Readonly<Partial<Record<ErrorKind, readonly (string | number)[]>>>,
): ReadonlyMap<string, ErrorKind> {
  return new Map(
    Object.entries(codes).flatMap(([kind, list]) => list.map((code) => [String(code), kind as ErrorKind])),
  );
}
