import type { ErrorKind, ExchangeError } from "@perpkit/connect";

/** What one check found. A warning does not stop a strategy from running; a failure does. */
export interface Finding {
  readonly status: "ok" | "warn" | "fail" | "skip";
  readonly detail: string;
  /** What to do about it. */
  readonly remedy?: string | undefined;
}

/** Runs one check and reports it. An ExchangeError becomes a failure. */
export type Check = (name: string, run: () => Finding | Promise<Finding>) => Promise<Finding>;

const WRONG_SECRET =
  "The venue knows the key but refuses the signature, so apiSecret is not this key's secret. Paste it again, or make a new key.";
const WRONG_KEY =
  "The venue does not accept apiKey. Check that it is whole, has not expired, and was made for this environment: live, testnet and demo keys differ.";

/** Bybit's codes are positive and futuresopenapi's negative, so one table serves. */
const BY_AUTH_CODE: Readonly<Record<string, string>> = {
  10004: WRONG_SECRET,
  "-1022": WRONG_SECRET,
  10005: "The key lacks a permission. Grant it in the venue's API settings.",
  10010: "The key is bound to other IP addresses. Add this machine's, or the proxy's.",
  33004: "The key has expired. Make a new one.",
};

const BY_KIND: Readonly<Partial<Record<ErrorKind, string>>> = {
  auth: WRONG_KEY,
  forbidden:
    "The venue bars this address or account. Wait out any ban, and check that it serves your region.",
  clock: "Requests arrive outside their time window. Turn on time sync (NTP), and raise recvWindowMs.",
  rate_limited: "Something else is using this key's or this address's rate budget. Stop it, or try later.",
  unavailable: "The venue or the network failed. Run doctor again, and see the venue's status page.",
  timeout: "Check the network and any proxy, or raise timeoutMs.",
  config: "Correct the config, and run doctor again.",
};

const REPORT_IT =
  "The venue may differ from its documents. Run doctor with --save <file>, and report it with that file.";

export function ok(detail: string): Finding {
  return { status: "ok", detail };
}

export function failure({ kind, code, message }: ExchangeError): Finding {
  const byCode = kind === "auth" && code !== undefined ? BY_AUTH_CODE[code] : undefined;
  return { status: "fail", detail: message, remedy: byCode ?? BY_KIND[kind] ?? REPORT_IT };
}
