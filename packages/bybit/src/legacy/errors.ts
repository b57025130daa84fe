import { type Endpoint, errorTable, isRecord, type Refusal } from "@perpkit/core/adapter";
import { span } from "../common.js";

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
  rejected: [
    ...[-1, 30002, 30006, 30033, 30036, 30054, 30057, 30063, 30068, 34026, 34036],
    ...span(30011, 30020),
    ...span(30022, 30030),
    ...span(30043, 30045),
    ...span(30050, 30052),
  ],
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
  // No code for a failure of the server's own is documented, so any that is not listed may be one.
  const kind = KINDS.get(code) ?? "unavailable";
  return { kind, code, message: typeof body.ret_msg === "string" ? body.ret_msg : "" };
}
