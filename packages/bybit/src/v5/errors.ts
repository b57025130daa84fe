import type { ExchangeError } from "@perpkit/core";
import { type Endpoint, isRecord, type Refusal } from "@perpkit/core/adapter";
import { KINDS } from "./error-codes.js";

/** The setting already has the value asked for. */
const UNCHANGED = ["110043", "110025", "110026", "110027", "110075", "34040"];

/** Reads one code and its text, of a whole reply or of an item in a batch. */
export function refusalOf(code: string, message: string): Refusal | undefined {
  if (code === "0" || (code === "10001" && /^the order remains unchanged/i.test(message))) return undefined;
  // The trade socket gives a bad key's code to one session too many.
  if (code === "10003" && /too many sessions/i.test(message)) return { kind: "rate_limited", code, message };
  // Bybit numbers failures of its own among its refusals, so a code that is not listed proves nothing.
  return { kind: KINDS.get(code) ?? "unavailable", code, message };
}

export function classify(body: unknown, endpoint?: Endpoint): Refusal | undefined {
  const code = isRecord(body) ? body.retCode : undefined;
  if (code === 0) return undefined;
  if (
    !isRecord(body) ||
    (typeof code !== "number" && typeof code !== "string") ||
    !/^-?\d+$/.test(String(code))
  ) {
    return {
      kind: "bad_reply",
      code: undefined,
      message: "The reply has no retCode, so it is not Bybit V5's. Check baseUrl",
    };
  }
  if (endpoint?.effect === "idempotent" && UNCHANGED.includes(String(code))) return undefined;
  return refusalOf(
    String(code),
    `${typeof body.retMsg === "string" ? body.retMsg : ""}${reasonsIn(body.result)}`,
  );
}

/** A refused change of margin mode lists its causes apart from the message. */
function reasonsIn(result: unknown): string {
  const reasons: unknown[] = isRecord(result) && Array.isArray(result.reasons) ? result.reasons : [];
  return reasons
    .map((reason) =>
      isRecord(reason) && typeof reason.reasonMsg === "string" ? `: ${reason.reasonMsg}` : "",
    )
    .join("");
}

/** Whether an order was refused, and certainly not placed, because its `positionIdx` is for the other mode. */
export function isWrongPositionMode({ code, message }: ExchangeError): boolean {
  return code === "10001" && /position idx not match position mode/i.test(message);
}
