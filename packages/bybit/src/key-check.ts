// What `doctor` makes of a key, on both of Bybit's APIs.

import type { Doctor, Finding } from "@perpkit/core/adapter";

interface Key {
  readonly isReadOnly: boolean;
  readonly grants: readonly string[];
  readonly ips: readonly string[];
  readonly daysLeft?: number | undefined;
}

const SOON_DAYS = 14;

export const KEY_REMEDIES: Pick<Doctor, "wrongSecretCodes" | "remedies"> = {
  wrongSecretCodes: ["10004"],
  remedies: {
    10005: "The key lacks a permission. Grant it in the venue's API settings.",
    10010: "The key is bound to other IP addresses. Add this machine's, or the proxy's.",
    33004: "The key has expired. Make a new one.",
  },
};

export function ok(detail: string): Finding {
  return { status: "ok", detail };
}

export function judgeKey({ isReadOnly, grants, ips, daysLeft = -1 }: Key): Finding {
  const warn = (detail: string, remedy: string): Finding => ({ status: "warn", detail, remedy });
  const missing = ["Order", "Position"].filter((grant) => !grants.includes(grant));
  const findings = [
    grants.includes("Withdraw") &&
      warn("The key can withdraw.", "perpkit never withdraws, so take that permission away."),
    isReadOnly && warn("The key is read-only.", "To trade, make a read-write key."),
    missing.length > 0 &&
      warn(`The key lacks ${missing.join(" and ")}.`, "To trade, grant Order and Position on contracts."),
    daysLeft >= 0 &&
      daysLeft <= SOON_DAYS &&
      warn(`Days until it expires: ${daysLeft}.`, "Renew it, or bind it to an IP address."),
  ].filter((finding) => finding !== false);
  if (findings.length > 0) {
    return warn(
      findings.map(({ detail }) => detail).join(" "),
      findings.map(({ remedy }) => remedy).join(" "),
    );
  }
  return ok(
    `The key can trade, from ${ips.some((ip) => ip !== "*") ? "its bound addresses" : "any address"}.`,
  );
}
