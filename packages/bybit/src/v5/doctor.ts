import type { CallOptions, Exchange, Market } from "@perpkit/core";
import type { Doctor, Finding, VenueChecks } from "@perpkit/core/adapter";
import { judgeKey, KEY_REMEDIES, ok } from "../key-check.js";
import type { BybitNative } from "./index.js";

export const doctor: Doctor<BybitNative> = { ...KEY_REMEDIES, orderSizeField: "qty", checks };

function checks({ native }: Exchange<BybitNative>, market: Market, call: CallOptions): VenueChecks {
  const on = { category: market.kind, symbol: market.id };
  const klines = { ...on, interval: "1", limit: 5 } as const;
  return {
    key: () => native.getApiKey({}, call),
    deadManSwitch: (afterMs) => checkDisconnectCancel(native, afterMs, call),
    async permissions() {
      const { readOnly, permissions, ips, deadlineDay } = await native.getApiKey({}, call);
      // On a unified account, the one derivatives grant covers both orders and positions.
      const implied = permissions.Derivatives?.includes("DerivativesTrade") ? ["Order", "Position"] : [];
      const grants = [...Object.values(permissions).flat(), ...implied];
      return judgeKey({ isReadOnly: readOnly, grants, ips, daysLeft: deadlineDay });
    },
    async accountMode() {
      const { marginMode, unifiedMarginStatus: status } = await native.getAccountInfo({}, call);
      const remedy = "Upgrade it to a unified trading account 2.0 on Bybit's website.";
      if (status === 1) return { status: "fail", detail: "This is a classic account.", remedy };
      if (status === 3 || status === 4) {
        return {
          status: "warn",
          detail: "This is a unified 1.0 account, whose inverse wallet is apart.",
          remedy,
        };
      }
      const { list } = await native.getPositions(on, call);
      const mode = list.some(({ positionIdx }) => positionIdx !== 0) ? "hedge" : "one-way";
      return ok(`Unified, ${marginMode}. ${market.symbol} is in ${mode} mode.`);
    },
    publicReads: {
      getMarkPriceKlines: () => native.getMarkPriceKlines(klines, call),
      getIndexPriceKlines: () => native.getIndexPriceKlines(klines, call),
      getFundingHistory: () => native.getFundingHistory({ ...on, limit: 5 }, call),
      getOpenInterest: () => native.getOpenInterest({ ...on, intervalTime: "1h" }, call),
      getRiskLimits: () => native.getRiskLimits(on, call),
      getAnnouncements: () => native.getAnnouncements({ locale: "en-US", limit: 5 }, call),
      getSystemStatus: () => native.getSystemStatus({}, call),
    },
    signedReads: {
      getFeeRates: () => native.getFeeRates(on, call),
      getDisconnectCancel: () => native.getDisconnectCancel({}, call),
    },
  };
}

/** Whether Bybit would take a dead man's switch of this length on this account. */
async function checkDisconnectCancel(
  native: BybitNative,
  afterMs: number,
  call: CallOptions,
): Promise<Finding> {
  if (afterMs % 1000 !== 0 || afterMs < 3000 || afterMs > 300_000) {
    const remedy = "Give whole seconds, from 3000 to 300000 ms.";
    return { status: "fail", detail: `Bybit does not take ${afterMs} ms.`, remedy };
  }
  if ((await native.getApiKey({}, call)).readOnly) {
    const remedy = "Use a key that may trade.";
    return { status: "fail", detail: "A read-only key cannot set the window.", remedy };
  }
  const rows = await native.getDisconnectCancel({}, call);
  const seconds = rows.find((row) => row.product === "DERIVATIVES" && row.dcpStatus === "ON")?.timeWindow;
  if (seconds === undefined) {
    return {
      status: "fail",
      detail: "Bybit has not enabled disconnect-cancel for this account's derivatives.",
      remedy:
        "Ask your Bybit account manager for it, or remove cancelAfterMs. It is for institutional accounts.",
    };
  }
  const change = seconds * 1000 === afterMs ? "" : " Connecting will change it, which takes about 10 s.";
  return ok(`Disconnect-cancel is enabled, with a window of ${seconds} s.${change}`);
}
