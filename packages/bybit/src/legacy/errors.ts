import { type Endpoint, errorTable, isRecord, type Refusal } from "@perpkit/core/adapter";

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

const KINDS = errorTable({
  auth: [10003, 10004, 10005, 10007, 10010],
  clock: [10002],
  // 30035 is a cancel that came too soon after its order, and works a moment later.
  rate_limited: [10006, 30035],
  invalid_request: [
    -101,
    10001,
    ...span(20003, 20023),
    20031,
    20070,
    20071,
    20084,
    ...span(30003, 30005),
    30007,
    30008,
  ],
  insufficient_funds: [30010, 30021, 30031, 30042, 30049, 30067],
  not_found: [20001, 30009, 30034, 30041],
  not_open: [30032, 30037],
  duplicate: [30001],
});

/** The risk limit or the leverage already has the value asked for. */
const UNCHANGED = ["34026", "34036"];

export function classify(body: unknown, { effect }: Endpoint): Refusal | undefined {
  const code = isRecord(body) ? body.ret_code : undefined;
  if (!isRecord(body) || typeof code !== "string" || !/^-?\d+$/.test(code)) {
    return {
      kind: "bad_reply",
      code: undefined,
      message: "The reply has no ret_code. Bybit has retired this API; check baseUrl",
    };
  }
  if (code === "0" || (effect === "idempotent" && UNCHANGED.includes(code))) return undefined;
  // Codes from 20000 are refusals. No code for a failure of the server's own is documented, so any other may be one.
  const kind = KINDS.get(code) ?? (/^[23]\d{4}$/.test(code) ? "rejected" : "unavailable");
  return { kind, code, message: typeof body.ret_msg === "string" ? body.ret_msg : "" };
}
