import type { ErrorKind, ExchangeError } from "@perpkit/connect";
import type { Doctor, Finding } from "@perpkit/core/adapter";

export type { Finding };

/** Runs one check and reports it. An ExchangeError becomes a failure. */
export type Check = (name: string, run: () => Finding | Promise<Finding>) => Promise<Finding>;

const WRONG_SECRET =
  "The venue knows the key but refuses the signature, so apiSecret is not this key's secret. Paste it again, or make a new key.";
const WRONG_KEY =
  "The venue does not accept apiKey. Check that it is whole, has not expired, and was made for this environment: live, testnet and demo keys differ.";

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

export function failure({ kind, code, message }: ExchangeError, doctor?: Doctor): Finding {
  const byCode = kind === "auth" && code !== undefined ? authRemedy(code, doctor) : undefined;
  return { status: "fail", detail: message, remedy: byCode ?? BY_KIND[kind] ?? REPORT_IT };
}

function authRemedy(code: string, doctor: Doctor | undefined): string | undefined {
  return doctor?.wrongSecretCodes?.includes(code) ? WRONG_SECRET : doctor?.remedies?.[code];
}
