import {
  type Encoded,
  type Endpoint,
  fail,
  ok,
  type Protocol,
  type Result,
  type Signer,
  toQuery,
} from "@perpkit/core/adapter";
import { classify, classifyFailure } from "./errors.js";
import { charges, entersOrders, isBatch, ordersIn } from "./limits.js";
import { sign } from "./signing.js";

/** Assumed: OKX documents no bans, so a 403 without one of its codes comes from a gateway. */
const BAN_MS = 60_000;

export function createProtocol(baseUrl: string, isDemo: boolean): Protocol {
  return {
    baseUrl,
    json: "native",
    banMs: BAN_MS,
    sharedBuckets: () => [],
    charges,
    encode: (endpoint, params, signer) => encode(endpoint, params, signer, isDemo),
    classify: (body, endpoint) => classify(body, isBatch(endpoint)),
    classifyFailure,
  };
}

function encode(
  endpoint: Endpoint,
  params: object,
  signer: Signer | undefined,
  isDemo: boolean,
): Result<Encoded> {
  const { method, path } = endpoint;
  const content = isBatch(endpoint) ? ordersIn(params) : params;
  if (!content) return fail("invalid_request", `${path} takes a list. Pass it as { orders: [...] }.`);
  const query = method === "GET" ? toQuery(params) : "";
  const body = method === "POST" ? JSON.stringify(content) : undefined;
  const headers: Record<string, string> = body === undefined ? {} : { "Content-Type": "application/json" };
  // Public calls need it too, as demo's instruments differ even in their contract sizes.
  if (isDemo) headers["x-simulated-trading"] = "1";
  if (signer) {
    const time = new Date(signer.timestamp).toISOString();
    headers["OK-ACCESS-KEY"] = signer.apiKey;
    headers["OK-ACCESS-PASSPHRASE"] = signer.passphrase ?? "";
    headers["OK-ACCESS-TIMESTAMP"] = time;
    headers["OK-ACCESS-SIGN"] = sign(
      signer.apiSecret,
      `${time}${method}${path}${query && `?${query}`}${body ?? ""}`,
    );
    if (entersOrders(endpoint)) headers.expTime = String(signer.timestamp + signer.recvWindowMs);
  }
  return ok({ query, headers, body });
}
