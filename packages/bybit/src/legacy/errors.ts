import { type Endpoint, errorTable, isRecord, type Refusal } from "@perpkit/core/adapter";
import { span } from "../common.js";

/** The codes of the 2020 documents, and those that the last edition adds for inverse perpetuals. */
const KINDS = errorTable({
  auth: [10003, 10004, 10005, 10010, 10022, 33004],
  forbidden: [31003],
  clock: [10002, 10021],
  // 30035 is a cancel that came too soon after its order, and works a moment later.
  rate_limited: [10006, 10018, 30035],
  // Once the answer to a request without a key, which we never send, and later to one whose fate is unknown.
  timeout: [10007],
  invalid_request: [
    ...[-101, 10001, 10017, 10020, 20031, 20070, 20071, 20084, 30007, 30008, 30074, 30075, 30088],
    ...span(20003, 20023),
    ...span(30003, 30005),
  ],
  insufficient_funds: [30010, 30021, 30031, 30042, 30049, 30055, 30067, 32006, 32008, 32010, 34010],
  not_found: [20001, 30009, 30034, 30041, 30092, 30093],
  not_open: [30032, 30037],
  duplicate: [20094, 30001, 30089],
  rejected: [
    ...[-1, 30002, 30006, 30033, 30036, 30056, 30057, 30063, 30066, 30068, 30090, 30091, 30094, 30095],
    ...[32009, 32011, 34015, 34022, 34026, 34035, 34036, 34040, 35014, 38101],
    ...span(30011, 30020),
    ...span(30022, 30030),
    ...span(30038, 30040),
    ...span(30043, 30048),
    ...span(30050, 30054),
    ...span(30076, 30087),
    ...span(34017, 34020),
    ...span(37001, 37013),
  ],
});

/** The leverage, the risk limit or the stops already have the value asked for. */
const UNCHANGED = ["34015", "34020", "34026", "34036", "34040"];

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
  // A code that is not listed may be a failure of the server's own, as 10000 and 10016 are.
  const kind = KINDS.get(code) ?? "unavailable";
  return { kind, code, message: typeof body.ret_msg === "string" ? body.ret_msg : "" };
}
