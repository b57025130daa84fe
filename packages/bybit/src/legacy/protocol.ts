import { Decimal } from "@perpkit/core";
import {
  type Bucket,
  codec,
  decode,
  type Encoded,
  type Endpoint,
  isLeft,
  map,
  ok,
  type Protocol,
  type Row,
  toQuery,
  type Usage,
} from "@perpkit/core/adapter";
import { BAN_MS } from "../common.js";
import { classify } from "./errors.js";
import { withCredentials } from "./signing.js";

const SUSTAINED_SECONDS = 120;

function perAddress(method: string, burst: number, sustained: number): Bucket[] {
  return [
    { name: `legacy ${method} burst`, limit: burst, windowMs: 1000, scope: "address" },
    {
      name: `legacy ${method}`,
      limit: sustained * SUSTAINED_SECONDS,
      windowMs: SUSTAINED_SECONDS * 1000,
      scope: "address",
    },
  ];
}

const PER_ADDRESS = { GET: perAddress("GET", 35, 25), POST: perAddress("POST", 25, 10) };

export function createProtocol(baseUrl: string): Protocol {
  return {
    baseUrl,
    json: "lossless",
    banMs: BAN_MS,
    sharedBuckets: ({ method }) => PER_ADDRESS[method === "GET" ? "GET" : "POST"],
    encode: (endpoint, params, signer) =>
      map(signer ? withCredentials(params, signer) : ok(params), (all) => encode(endpoint, all)),
    classify,
    usage: (_reply, body) => usage(body),
  };
}

function encode({ method }: Endpoint, params: object): Encoded {
  if (method === "GET") return { query: toQuery(params), headers: {}, body: undefined };
  // The documents type amounts as numbers, so a Decimal goes as a bare number with all its digits.
  const members = Object.entries(params)
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) =>
        `${JSON.stringify(name)}:${value instanceof Decimal ? value : JSON.stringify(value)}`,
    );
  return { query: "", headers: { "Content-Type": "application/json" }, body: `{${members.join(",")}}` };
}

const limitFields = codec.row<
  Row & { rate_limit: number; rate_limit_status: number; rate_limit_reset_ms: number | undefined }
>({
  rate_limit: codec.integer,
  rate_limit_status: codec.integer,
  rate_limit_reset_ms: codec.optional(codec.integer),
});

function usage(body: unknown): Usage | undefined {
  if (typeof body !== "object" || body === null || !("rate_limit" in body)) return undefined;
  const fields = decode(limitFields, body);
  if (isLeft(fields)) return undefined;
  const { rate_limit, rate_limit_status, rate_limit_reset_ms: reset } = fields.right;
  // Until February 2020 some calls gave this in microseconds.
  return {
    limit: rate_limit,
    remaining: rate_limit_status,
    resetAt: reset && reset > 1e14 ? Math.ceil(reset / 1000) : reset,
  };
}
