import type { ErrorKind } from "@perpkit/core";
import {
  discard,
  done,
  type Endpoint,
  errorTable,
  isLeft,
  isRecord,
  type Refusal,
  type Result,
} from "@perpkit/core/adapter";
import { familyOfPath } from "./hosts.js";

/** The codes from `first` down to `last`, both included. */
function span(first: number, last: number): number[] {
  return Array.from({ length: first - last + 1 }, (_, index) => first - index);
}

/** A post-only order that would trade, and a fill-or-kill order that would not fill. */
export const KILLED: readonly string[] = ["-5022", "-5021"];
/** A trigger is between its own book and the engine's. */
export const FIRING = "-4117";
/** The margin type, the position mode or the order already is as asked. */
const UNCHANGED = ["-4046", "-4059", "-5027", "-4197"];

// COIN-M had codes of its own for several of these, and may still use them.
const KINDS = errorTable({
  auth: [-1002, -1022, -1125, -2014, -2015, -2017],
  forbidden: [-1011, -1109, -4056, -4109, -4192, -4402, -4411, ...span(-4087, -4090)],
  clock: [-1021, -5028, -4188],
  rate_limited: [-1003, -1008, -1015],
  invalid_request: [
    ...[-1013, ...span(-1100, -1106), -1111, ...span(-1115, -1121), -1127, -1128, -1130],
    ...[...span(-4001, -4007), ...span(-4013, -4015), -4023, -4028, -4120, -4164, -4178, -5029, -5047],
    ...[-1108, -1110, -1113, -1114, -1126, -1129, -1131, -1136, -2026, -4020, -4021, -4031, -4032, -4055],
    ...[-4060, -4062, -4082, -4104, -4135, ...span(-4137, -4139), -4144, -4165, -5000, ...span(-5037, -5040)],
    // A market that is not trading, and a span of history that is too long or too old.
    ...[-4108, -4166],
    // The trigger is met already.
    ...[-2021, -4142],
  ],
  insufficient_funds: [-2018, -2019, -4050, -4051],
  not_found: [-2011, -2013, -4054],
  duplicate: [-4116],
  rejected: [
    ...[-1122, -2010, ...span(-2022, -2025), -2027, -2028, -4016, -4024, -4045, -4047, -4048, -4061],
    ...[-4067, -4068, -4105, -4112, -4113, -4117, -4118, -4129, -4130, -4131, -4140, -4141, -4150, -4161],
    ...[-4168, -4189, -4196, -4198, -4400, -4401, -4509, -5024, -5025, -5026, -5043, ...KILLED, ...UNCHANGED],
    ...[-1112, -2016, -2020, -4000, -4022, -4049, -4052, -4053, -4084, -4167, ...span(-4169, -4172), -4199],
    ...[-4408, -4531, -5041],
    // A trigger or its limit price is outside the band.
    ...[-4151, -4152, -4154, -4155, -4183, -4184, -4210, -4211],
    // The account may not have so much leverage.
    ...[-4194, -4195, ...span(-4200, -4203), -4205, -4206, -4208, -4209, -4403],
  ],
});

/** On COIN-M these two are a bad pair and a bad span of time. */
const INVERSE_KINDS = errorTable({ invalid_request: [-4087, -4088] });

/** The two texts of HTTP 503 with which Binance says that it did nothing. */
const NOT_DONE = /^(Service Unavailable|Internal error; unable to process)/i;

/** Reads the error of a whole reply or of an item in a batch. Some successes have a `code` too, of 200. */
export function classify(body: unknown, { path }: Pick<Endpoint, "path">): Refusal | undefined {
  if (!isRecord(body) || !/^-\d+$/.test(String(body.code))) return undefined;
  const code = String(body.code);
  const own = familyOfPath(path) === "inverse" ? INVERSE_KINDS.get(code) : undefined;
  // Binance numbers failures of its own among its refusals, so a code that is not listed proves nothing.
  return { kind: own ?? KINDS.get(code) ?? "unavailable", code, message: messageIn(body) };
}

export function classifyFailure(status: number, body: unknown, endpoint: Endpoint): Refusal | undefined {
  const reported = classify(body, endpoint);
  const message = messageIn(body);
  const refuse = (kind: ErrorKind, words: string): Refusal => ({
    kind,
    code: reported?.code ?? `HTTP ${status}`,
    message: words,
  });
  if (status === 451) return refuse("forbidden", message || "Binance does not serve this address's region");
  if (status === 503 && (reported?.code === "-1008" || NOT_DONE.test(message)))
    return refuse("rate_limited", message);
  if (status === 429 && reported) return refuse("rate_limited", message);
  return status >= 500 && reported ? refuse("unavailable", message) : undefined;
}

function messageIn(body: unknown): string {
  return isRecord(body) && typeof body.msg === "string" ? body.msg : "";
}

export function hasCode(result: Result<unknown>, ...codes: readonly string[]): boolean {
  return isLeft(result) && codes.includes(result.left.code ?? "");
}

/** Takes "it is so already" for a success. */
export function evenIfUnchanged(result: Result<unknown>): Result<void> {
  return hasCode(result, ...UNCHANGED) ? done : discard(result);
}

/** Whether a request was refused, and certainly not carried out, because it was spelt for the other position mode. */
export function isWrongPositionMode(result: Result<unknown>): boolean {
  if (!isLeft(result)) return false;
  return hasCode(result, "-4061") || (hasCode(result, "-1106") && /reduceonly/i.test(result.left.message));
}
