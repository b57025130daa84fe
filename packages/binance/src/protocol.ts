import {
  type AdapterContext,
  type Encoded,
  type Endpoint,
  escapeQuery,
  isRecord,
  ok,
  type Pipeline,
  type Protocol,
  type Signer,
  toQuery,
} from "@perpkit/core/adapter";
import { classify, classifyFailure } from "./errors.js";
import { type ByFamily, familyOfPath, type Hosts } from "./hosts.js";
import { charges, counts, pauseMs } from "./limits.js";
import type { Sign } from "./signing.js";

/** The shortest ban. A longer one names its end. */
const BAN_MS = 2 * 60_000;
const NO_BUCKETS = [] as const;

/** One pipeline over both families' hosts, which share their limits and their bans. */
export function openApi(
  open: AdapterContext<object>["pipeline"],
  hosts: ByFamily<Hosts>,
  sign: Sign,
): Pipeline {
  const over = ({ rest }: Hosts): Pipeline =>
    open({ ...createProtocol(rest, sign), budgetUrl: hosts.linear.rest });
  const pipelines = { linear: over(hosts.linear), inverse: over(hosts.inverse) };
  return {
    ...pipelines.linear,
    send: (endpoint, params, call) => pipelines[familyOfPath(endpoint.path)].send(endpoint, params, call),
  };
}

export function createProtocol(baseUrl: string, sign: Sign): Protocol {
  return {
    baseUrl,
    // Ids are bare numbers, and some have 19 digits.
    json: "lossless",
    banMs: BAN_MS,
    sharedBuckets: () => NO_BUCKETS,
    charges,
    counts,
    pauseMs,
    encode: (endpoint, params, signer) => ok(encode(endpoint, params, signer, sign)),
    classify,
    classifyFailure,
  };
}

/** Every method takes its parameters in the query, which is signed as it is sent. */
function encode({ path }: Endpoint, params: object, signer: Signer | undefined, sign: Sign): Encoded {
  const given = toQuery(
    Object.fromEntries(Object.entries(params).map(([name, value]) => [name, spell(name, value)])),
  );
  if (!signer) return { query: given, headers: {}, body: undefined };
  const headers = { "X-MBX-APIKEY": signer.apiKey };
  if (path.endsWith("/listenKey")) return { query: given, headers, body: undefined };
  const text = `${given}${given && "&"}recvWindow=${signer.recvWindowMs}&timestamp=${signer.timestamp}`;
  return { query: `${text}&signature=${escapeQuery(sign(text))}`, headers, body: undefined };
}

/** A list goes as JSON: ids as bare numbers, and the fields of an order as text. */
function spell(name: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  if (name === "orderIdList" && value.every((id) => /^\d+$/.test(String(id)))) return `[${value.join(",")}]`;
  return JSON.stringify(value, (_key, item: unknown) =>
    item === undefined || Array.isArray(item) || isRecord(item) ? item : String(item),
  );
}
