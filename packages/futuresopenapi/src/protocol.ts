import {
  type Bucket,
  type Encoded,
  type Endpoint,
  ok,
  type Protocol,
  type Signer,
  toQuery,
} from "@perpkit/core/adapter";
import { signature } from "./signing.js";

/** The weights of futures calls are not published, so each is assumed to weigh 1. */
const PER_ADDRESS: Bucket = { name: "fapi", limit: 12_000, windowMs: 60_000, scope: "address" };
const PUBLIC: readonly Bucket[] = [PER_ADDRESS];
const PRIVATE: readonly Bucket[] = [
  PER_ADDRESS,
  { name: "fapi user", limit: 60_000, windowMs: 60_000, scope: "account" },
];

const SHORTEST_BAN_MS = 2 * 60_000;
const DEFAULT_RECV_WINDOW_MS = 5000;

/** On these the version header decides how a volume is read, so it is sent only if the config asks for it. */
const ORDER_PATHS = ["/fapi/v1/order", "/fapi/v1/conditionOrder", "/fapi/v1/conditionOrder/"];
/** ChainUP's own client always sends it on these. */
const TRIGGER_PATHS = [
  "/fapi/v1/profitLossOrder",
  "/fapi/v1/trigger_order_list",
  "/fapi/v1/cancel_trigger_order",
];

export function createProtocol(
  baseUrl: string,
  versionHeader: boolean,
  classify: Protocol["classify"],
): Protocol {
  const versioned = versionHeader ? [...TRIGGER_PATHS, ...ORDER_PATHS] : TRIGGER_PATHS;
  return {
    baseUrl,
    json: "lossless",
    banMs: SHORTEST_BAN_MS,
    sharedBuckets: ({ signed }) => (signed ? PRIVATE : PUBLIC),
    encode: (endpoint, params, signer) =>
      ok(encode(endpoint, params, signer, endpoint.method === "POST" && versioned.includes(endpoint.path))),
    classify,
  };
}

function encode(
  { method, path }: Endpoint,
  params: object,
  signer: Signer | undefined,
  isVersioned: boolean,
): Encoded {
  // Not every brand is known to take `recvWindow`, so the default is left unsaid.
  const all =
    signer && signer.recvWindowMs !== DEFAULT_RECV_WINDOW_MS
      ? { ...params, recvWindow: signer.recvWindowMs }
      : params;
  const query = method === "GET" ? toQuery(all) : "";
  const body = method === "POST" ? JSON.stringify(all) : undefined;
  const headers: Record<string, string> = { "Content-Type": "application/json", "admin-language": "en_US" };
  if (isVersioned) headers["futures-version"] = "101";
  if (signer) {
    headers["X-CH-APIKEY"] = signer.apiKey;
    headers["X-CH-TS"] = String(signer.timestamp);
    headers["X-CH-SIGN"] = signature(
      signer.apiSecret,
      signer.timestamp,
      method,
      query ? `${path}?${query}` : path,
      body,
    );
  }
  return { query, headers, body };
}
