import { createHmac } from "node:crypto";
import { errorTable, isRecord, ok, type Protocol, toQuery } from "perpkit/adapter";

const KINDS = errorTable({
  auth: ["WHO_ARE_YOU"],
  clock: ["TOO_LATE"],
  invalid_request: ["NONSENSE"],
  insufficient_funds: ["TOO_POOR"],
  not_found: ["NEVER_HEARD_OF_IT"],
  not_open: ["ALREADY_OVER"],
  duplicate: ["TAG_TAKEN"],
  rejected: ["NO_THANKS"],
});

/** How acme signs a request and words an error. */
export function protocolFor(baseUrl: string): Protocol {
  return {
    baseUrl,
    json: "lossless",
    banMs: 60_000,
    sharedBuckets: () => [{ name: "all", limit: 1000, windowMs: 1000, scope: "address" }],
    encode({ method, path }, params, signer) {
      const query = method === "GET" ? toQuery(params) : "";
      const body = method === "POST" ? JSON.stringify(params) : undefined;
      const headers: Record<string, string> = { "Content-Type": "application/json" };
      if (signer) {
        const text = [method, path, signer.timestamp, body ?? query].join("\n");
        const seal = createHmac("sha512", signer.apiSecret).update(text).digest("base64url");
        headers.Authorization = `Acme ${signer.apiKey} ${signer.timestamp} ${seal}`;
      }
      return ok({ query, headers, body });
    },
    classify(body) {
      if (!isRecord(body) || typeof body.oops !== "string") return undefined;
      return { kind: KINDS.get(body.oops) ?? "unavailable", code: body.oops, message: String(body.why) };
    },
  };
}
