import type { CallOptions, Exchange, Market } from "@perpkit/core";
import type { Doctor, Finding, VenueChecks } from "@perpkit/core/adapter";
import { COUNTDOWN_RULE, takesCountdown } from "./countdown.js";
import type { OkxNative } from "./index.js";
import { instrumentOf } from "./mappers/markets.js";
import type { ConfigRow } from "./rows/account.js";

const LEVELS: Readonly<Record<string, string>> = {
  2: "Futures",
  3: "Multi-currency margin",
  4: "Portfolio margin",
};

export const doctor: Doctor<OkxNative> = {
  orderSizeField: "sz",
  wrongSecretCodes: ["50113"],
  remedies: {
    50101: 'Demo trading has keys of its own. Match environment, "live" or "demo", to the key.',
    50105: "Set passphrase to the one chosen when the key was made, which is not the account's password.",
    50110: "Add this machine's address to the key's list on OKX's website.",
    50119: "Paste the key again, and set region to where the account is registered.",
  },
  checks,
};

function checks({ native }: Exchange<OkxNative>, market: Market, call: CallOptions): VenueChecks {
  const { instId } = instrumentOf(market);
  const config = (): Promise<ConfigRow> => native.getConfig({}, call);
  return {
    key: config,
    permissions: async () => judgeKey(await config()),
    accountMode: async () => judgeMode(await config()),
    async deadManSwitch(afterMs) {
      if (!takesCountdown(afterMs))
        return {
          status: "fail",
          detail: `OKX does not take ${afterMs} ms.`,
          remedy: `Give ${COUNTDOWN_RULE}.`,
        };
      return grantsOf(await config()).includes("trade")
        ? { status: "ok", detail: `OKX takes a countdown of ${afterMs / 1000} s.` }
        : {
            status: "fail",
            detail: "A read-only key cannot start the countdown.",
            remedy: "Use a key that may trade.",
          };
    },
    publicReads: {
      getHistoryCandles: () => native.getHistoryCandles({ instId, bar: "1m", limit: 5 }, call),
    },
    signedReads: {
      getLeverage: () => native.getLeverage({ instId, mgnMode: "isolated" }, call),
    },
  };
}

function grantsOf({ perm = "" }: ConfigRow): string[] {
  return perm.split(",");
}

function judgeKey(config: ConfigRow): Finding {
  const grants = grantsOf(config);
  if (grants.includes("withdraw"))
    return { status: "warn", detail: "The key can withdraw funds.", remedy: "Trade with a key that cannot." };
  if (!grants.includes("trade"))
    return {
      status: "warn",
      detail: "The key is read-only.",
      remedy: "To trade, give it the Trade permission.",
    };
  return {
    status: "ok",
    detail: `The key can trade, from ${config.ip ? "its bound addresses" : "any address"}.`,
  };
}

function judgeMode({ acctLv, posMode }: ConfigRow): Finding {
  const remedy = "Choose futures or multi-currency margin mode on OKX's website.";
  if (acctLv === "1")
    return { status: "fail", detail: "The account is in spot mode, which has no derivatives.", remedy };
  const detail = `${LEVELS[acctLv] ?? `Level ${acctLv}`} account, in ${posMode === "net_mode" ? "one-way" : "hedge"} mode.`;
  return acctLv === "4"
    ? { status: "warn", detail: `${detail} It takes no reduce-only orders and no position stops.`, remedy }
    : { status: "ok", detail };
}
