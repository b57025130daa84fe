// What only a venue's own endpoints can tell.

import type {
  BybitLegacyNative,
  BybitNative,
  CallOptions,
  Exchange,
  FuturesOpenApiNative,
  Market,
} from "@perpkit/connect";
import { hidesTriggers, UNLISTED_TRIGGERS } from "../blind-spots.js";
import { checkDisconnectCancel } from "./disconnect-cancel.js";
import { type Finding, ok } from "./finding.js";

export interface VenueChecks {
  /** The simplest signed read. */
  key(): Promise<unknown>;
  permissions(): Promise<Finding>;
  accountMode(): Promise<Finding>;
  /** Whether the venue would take a dead man's switch of this length on this account. It sets nothing. */
  deadManSwitch?(afterMs: number): Promise<Finding>;
  /** What this deployment lacks, on an API whose deployments differ. */
  brand?(): Promise<Finding>;
  /** The reads that no unified call makes, by their name on `native`. */
  readonly reads: Readonly<Record<string, NativeRead>>;
}

export interface NativeRead {
  readonly isSigned: boolean;
  run(): Promise<unknown>;
}

interface Key {
  readonly isReadOnly: boolean;
  readonly grants: readonly string[];
  readonly ips: readonly string[];
  readonly daysLeft?: number | undefined;
}

const SOON_DAYS = 14;

const open = (run: NativeRead["run"]): NativeRead => ({ isSigned: false, run });
const signed = (run: NativeRead["run"]): NativeRead => ({ isSigned: true, run });

export function venueChecks(exchange: Exchange, market: Market, call: CallOptions): VenueChecks {
  const general: VenueChecks = {
    key: () => exchange.getAccount(call),
    permissions: async () => ({
      status: "skip",
      detail: "The venue does not say. Only an order would show them.",
    }),
    accountMode: () => modeFromPositions(exchange, market, call),
    reads: {},
  };
  const { venue, native } = exchange;
  if (venue === "bybit") return bybit(native as BybitNative, market, call);
  if (venue === "bybit-legacy") return { ...general, ...legacy(native as BybitLegacyNative, market, call) };
  if (venue !== "futuresopenapi") return general;
  return {
    ...general,
    brand: () => judgeBrand(exchange, call),
    reads: futuresReads(native as FuturesOpenApiNative, market, call),
  };
}

function judgeKey({ isReadOnly, grants, ips, daysLeft = -1 }: Key): Finding {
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

async function modeFromPositions(
  exchange: Exchange,
  { symbol }: Market,
  call: CallOptions,
): Promise<Finding> {
  const legs = await exchange.getPositions({ symbol, ...call });
  const margin = legs[0]?.marginMode;
  if (!margin) return { status: "skip", detail: `It shows only on a position, and ${symbol} has none.` };
  return ok(`${symbol} has ${margin} margin${legs.length > 1 ? " and is in hedge mode" : ""}.`);
}

function bybit(native: BybitNative, market: Market, call: CallOptions): VenueChecks {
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
    reads: {
      getMarkPriceKlines: open(() => native.getMarkPriceKlines(klines, call)),
      getIndexPriceKlines: open(() => native.getIndexPriceKlines(klines, call)),
      getFundingHistory: open(() => native.getFundingHistory({ ...on, limit: 5 }, call)),
      getOpenInterest: open(() => native.getOpenInterest({ ...on, intervalTime: "1h" }, call)),
      getRiskLimits: open(() => native.getRiskLimits(on, call)),
      getAnnouncements: open(() => native.getAnnouncements({ locale: "en-US", limit: 5 }, call)),
      getSystemStatus: open(() => native.getSystemStatus({}, call)),
      getFeeRates: signed(() => native.getFeeRates(on, call)),
      getDisconnectCancel: signed(() => native.getDisconnectCancel({}, call)),
    },
  };
}

function legacy(
  native: BybitLegacyNative,
  { id: symbol }: Market,
  call: CallOptions,
): Pick<VenueChecks, "permissions" | "reads"> {
  return {
    async permissions() {
      const [key, ...others] = await native.getApiKeys({}, call);
      if (!key || others.length > 0)
        return { status: "skip", detail: "The reply does not single out this key." };
      return judgeKey({ isReadOnly: key.read_only === true, grants: key.permissions, ips: key.ips });
    },
    reads: {
      getAnnouncements: open(() => native.getAnnouncements({}, call)),
      getRiskLimits: signed(() => native.getRiskLimits({}, call)),
      getPositions: signed(() => native.getPositions({}, call)),
      getLeverage: signed(() => native.getLeverage({}, call)),
      getPreviousFundingRate: signed(() => native.getPreviousFundingRate({ symbol }, call)),
      getPreviousFunding: signed(() => native.getPreviousFunding({ symbol }, call)),
      getPredictedFunding: signed(() => native.getPredictedFunding({ symbol }, call)),
      getWithdrawals: signed(() => native.getWithdrawals({}, call)),
    },
  };
}

async function judgeBrand(exchange: Exchange, { signal }: CallOptions): Promise<Finding> {
  const hasNoList = await hidesTriggers(exchange, signal);
  const { ledger, streams } = exchange.capabilities;
  const lacks = [
    ledger ? "" : "It has no ledger or funding payments.",
    streams.ticker === "push"
      ? ""
      : "No market socket is known, so market data is polled: set streamUrl if it has one.",
  ].filter(Boolean);
  if (!hasNoList) return ok(["It lists trigger orders.", ...lacks].join(" "));
  return {
    status: "warn",
    detail: [UNLISTED_TRIGGERS, ...lacks].join(" "),
    remedy:
      "Triggers and stops outlive the program that placed them. Cancel them before it ends, or on the website.",
  };
}

function futuresReads(
  native: FuturesOpenApiNative,
  { id: contractName }: Market,
  call: CallOptions,
): VenueChecks["reads"] {
  return {
    ping: open(() => native.ping({}, call)),
    getAllTickers: open(() => native.getAllTickers({}, call)),
    getPositions: signed(() => native.getPositions({ contractName }, call)),
    getPositionList: signed(() => native.getPositionList({ contractName, page: 1, limit: 10 }, call)),
  };
}
