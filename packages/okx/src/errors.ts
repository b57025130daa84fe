import { isRecord, type Refusal } from "@perpkit/core/adapter";
import { KINDS } from "./error-codes.js";

const NOT_OKX: Refusal = {
  kind: "bad_reply",
  code: undefined,
  message: "The reply has no code, so it is not OKX's. Check baseUrl",
};

/** Reads one code and its text, of a whole reply or of an item in it. A code that is not listed proves nothing. */
export function refusalOf(code: string, message: unknown): Refusal | undefined {
  // 51410 says that the order is being canceled already.
  if (code === "0" || code === "51410") return undefined;
  return {
    kind: KINDS.get(code) ?? "unavailable",
    code,
    message: typeof message === "string" ? message : "",
  };
}

export function codeIn(value: unknown, field: string): string | undefined {
  const code = isRecord(value) ? value[field] : undefined;
  return (typeof code === "string" || typeof code === "number") && /^\d+$/.test(String(code))
    ? String(code)
    : undefined;
}

/** Under the codes 0, 1 and 2, each item of an order call has its own verdict. A batch's are read by its caller. */
export function classify(body: unknown, isBatch: boolean): Refusal | undefined {
  const code = codeIn(body, "code");
  if (code === undefined || !isRecord(body)) return NOT_OKX;
  const item: unknown = Array.isArray(body.data) ? body.data[0] : undefined;
  const verdict = ["0", "1", "2"].includes(code) ? codeIn(item, "sCode") : undefined;
  if (verdict === undefined || !isRecord(item)) return refusalOf(code, body.msg);
  if (isBatch) return undefined;
  return verdict === "0" ? refusalOf(code, body.msg) : refusalOf(verdict, item.sMsg);
}

/** OKX sends "busy" with HTTP 429, a retired path with 410 and an unbound key with 403, so its code counts first. */
export function classifyFailure(status: number, body: unknown): Refusal | undefined {
  const refusal = status >= 400 && status < 500 ? classify(body, false) : undefined;
  // Its gateway only repeats the status as the code.
  if (refusal?.code === String(status))
    return status === 404 ? { ...refusal, kind: "invalid_request", message: "No such path" } : undefined;
  return refusal?.code !== undefined && (status !== 403 || KINDS.has(refusal.code)) ? refusal : undefined;
}
