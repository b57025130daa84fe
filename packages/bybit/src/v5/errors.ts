import type { ExchangeError } from "@perpkit/core";
import { type Endpoint, errorTable, isRecord, type Refusal } from "@perpkit/core/adapter";

const KINDS = errorTable({
  auth: [10003, 10004, 10005, 10007, 10010, 33004],
  forbidden: [10008, 10009, 10024, 10027, 10028, 100028, 110088, 110123, 110124, 110125, 110132],
  clock: [10002],
  rate_limited: [10006, 10018, 10403, 20003],
  insufficient_funds: [110004, 110006, 110007, 110012, 110014, 110044, 110045, 110051, 110052, 110053],
  invalid_request: [
    10001, 10017, 10029, 10404, 110018, 110019, 110032, 110050, 110064, 110092, 110093, 110094, 181017,
  ],
  not_found: [110001, 110033, 110034],
  not_open: [110008, 110010],
  duplicate: [110030, 110072, 10014, 20006],
  unsupported: [110029],
  timeout: [10000],
  // Nothing says that an overloaded or busy system did nothing, so a write is looked up after these.
  unavailable: [429, 10016, 10019, 10429, 40004, 110079, 500000],
});

/** The ranges in which Bybit numbers refusals. An unlisted code outside them may be a failure of its own. */
const REFUSAL = /^(?:1[1-9]\d{4}|3\d{4,6})$/;

/** The setting already has the value asked for. */
const UNCHANGED = ["110043", "110025", "110026", "110027", "110075", "34040"];

/** Reads one code and its text, of a whole reply or of an item in a batch. */
export function refusalOf(code: string, message: string): Refusal | undefined {
  if (code === "0" || (code === "10001" && /^the order remains unchanged/i.test(message))) return undefined;
  return { kind: KINDS.get(code) ?? (REFUSAL.test(code) ? "rejected" : "unavailable"), code, message };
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
