import { createHmac } from "node:crypto";
import { errorTable, isRecord, ok, type Protocol, toQuery } from "perpkit/adapter";

const KINDS = errorTable({
  auth: ["BAD_KEY"],
  clock: ["STALE"],
  not_found: ["NO_ORDER"],
  duplicate: ["ID_USED"],
  rejected: ["REFUSED"],
});

export function protocolFor(baseUrl: string): Protocol {
  return {
    baseUrl,
    json: "lossless",
    banMs: 60_000,
    sharedBuckets: () => [{ name: "all", limit: 100, windowMs: 1000, scope: "address" }],
    encode({ method, path }, params, signer) {
      const query = method === "GET" ? toQuery(params) : "";
      const body = method === "POST" ? JSON.stringify(params) : undefined;
      const headers: Record<string, string> = { "Content-Type": "application/json" };
      if (signer) {
        const text = `${signer.timestamp}${path}${body ?? query}`;
        headers["X-Key"] = signer.apiKey;
        headers["X-Time"] = String(signer.timestamp);
        headers["X-Sign"] = createHmac("sha256", signer.apiSecret).update(text).digest("hex");
      }
      return ok({ query, headers, body });
    },
    classify(body) {
      if (!isRecord(body) || typeof body.error !== "string") return undefined;
      return { kind: KINDS.get(body.error) ?? "unavailable", code: body.error, message: String(body.message) };
    },
  };
}
