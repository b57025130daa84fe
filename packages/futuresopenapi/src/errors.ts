import type { ErrorKind } from "@perpkit/core";
import { errorTable, isRecord, type Refusal } from "@perpkit/core/adapter";
import type { Brand } from "./brands.js";

/** The codes on which all brands agree. */
const SHARED = errorTable({
  auth: [-1002, -1004, -1022, -1023, -1024, -2014, -2015, -3001],
  forbidden: [-2016, -1207, -3002],
  clock: [-1021],
  rate_limited: [-1003],
  invalid_request: [
    -1014, -1017, -1100, -1101, -1102, -1103, -1104, -1105, -1106, -1111, -1116, -1117, -1118, -1121, -1136,
    -1137, -1210, -1211, -2100,
  ],
  insufficient_funds: [-2017],
  not_found: [-2013, -1196],
  not_open: [-1145],
  unsupported: [-1020],
  rejected: [
    -1015, -1112, -1138, -1139, -1140, -1188, -1206, -1208, -1209, -1212, -1213, -3007, 10010, 10015,
  ],
  timeout: [-1007],
  unavailable: [-1000, -1001, -1006, -1016],
});

/** A close that is larger than its position, or that finds none. */
export const NOT_CLOSABLE: readonly string[] = ["10015", "-1158"];

/** Brands disagree on what these mean, but on every one they are refusals. */
function isDisputed(code: string): boolean {
  return Number(code) <= -1141 && Number(code) >= -1168;
}

/** The server's web framework reports a failure with no code, which would otherwise pass for a bare success. */
function frameworkError({ status, error }: Record<string, unknown>): Refusal | undefined {
  const isError = status !== undefined && typeof error === "string";
  return isError ? { kind: "unavailable", code: undefined, message: error } : undefined;
}

/** Finds the error in a body. Messages come in any language, so only codes are read. */
export function classifierFor(
  brand: Brand,
  configured: Readonly<Record<string, ErrorKind>> = {},
): (body: unknown) => Refusal | undefined {
  const kinds = new Map([...SHARED, ...errorTable(brand.errors), ...Object.entries(configured)]);
  return (body) => {
    if (!isRecord(body)) return undefined;
    const { code, msg, succ } = body;
    if (succ === false && (code === undefined || code === "0"))
      return {
        kind: "bad_reply",
        code: undefined,
        message: "The reply is marked as failed, without an error code",
      };
    if (code === "0") return undefined;
    if (code === undefined) return frameworkError(body);
    if (typeof code !== "string" || !/^-?\d{1,9}$/.test(code))
      return { kind: "bad_reply", code: undefined, message: "The reply has an unreadable code" };
    // A code that nobody documents may be a failure of the server's own, after which a write must be looked up.
    const kind = kinds.get(code) ?? (isDisputed(code) ? "rejected" : "unavailable");
    return { kind, code, message: typeof msg === "string" ? msg : "" };
  };
}
