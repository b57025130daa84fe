import type { CallOptions, Exchange, Market } from "@perpkit/core";
import type { Doctor, Finding, VenueChecks } from "@perpkit/core/adapter";
import type { BinanceNative } from "./adapter.js";
import { LEAST_WINDOW_MS, mostMarkets } from "./countdowns.js";

export const doctor: Doctor<BinanceNative> = {
  orderSizeField: "origQty",
  wrongSecretCodes: ["-1022"],
  remedies: {
    "-2015":
      "Binance does not accept apiKey, and gives one code for three causes. Check that the key belongs to this environment, that it has Enable Futures, and that this address is among its trusted ones. A Portfolio Margin account cannot use this API.",
  },
  checks,
};

function checks(exchange: Exchange<BinanceNative>, market: Market, call: CallOptions): VenueChecks {
  const { usdm, coinm } = exchange.native;
  const [prefix, family] = market.kind === "linear" ? ["usdm", usdm] : ["coinm", coinm];
  const on = { symbol: market.id };
  return {
    key: () => usdm.getAccount({}, call),

    // A key's own permissions are told only by the spot API, which is on another host.
    async permissions() {
      const { canTrade } = await coinm.getAccount({}, call);
      if (canTrade === false) {
        const remedy =
          "Open the futures account on Binance's website, or ask its support why trading is barred.";
        return { status: "fail", detail: "Binance does not let this account trade futures.", remedy };
      }
      return {
        status: "ok",
        detail:
          "The key reads both wallets. Binance's futures API does not say whether it may trade or withdraw.",
      };
    },

    async accountMode() {
      const mode = (await usdm.getPositionMode({}, call)) ? "hedge" : "one-way";
      const detail = `The account is in ${mode} mode.`;
      // Only in multi-assets mode is more of an asset available than the wallet is worth in it.
      const { assets } = await usdm.getAccount({}, call);
      const isPooled = assets.some((row) => row.walletBalance.isZero() && row.availableBalance.isPositive());
      if (!isPooled) return { status: "ok", detail };
      return {
        status: "warn",
        detail: `${detail} It pools its assets as margin, so each balance's available amount restates the whole wallet.`,
        remedy: "Do not add available amounts up, or turn off multi-assets mode on Binance's website.",
      };
    },

    deadManSwitch: (afterMs) => checkCountdown(exchange, afterMs, call),
    publicReads: { [`${prefix}.getTrades`]: () => family.getTrades({ ...on, limit: 5 }, call) },
    signedReads: { [`${prefix}.getAllAlgoOrders`]: () => family.getAllAlgoOrders({ ...on, limit: 5 }, call) },
  };
}

async function checkCountdown(
  exchange: Exchange<BinanceNative>,
  afterMs: number,
  call: CallOptions,
): Promise<Finding> {
  const remedy = "Raise cancelAfterMs.";
  if (afterMs < LEAST_WINDOW_MS)
    return {
      status: "fail",
      detail: `Binance's rate limit allows no window below ${LEAST_WINDOW_MS} ms.`,
      remedy,
    };
  const open = await exchange.getOpenOrders(call);
  const count = new Set(open.filter(({ positionStop }) => !positionStop).map(({ symbol }) => symbol)).size;
  const room = `The rate limit leaves room for the countdowns of ${mostMarkets(afterMs)} markets`;
  const detail = `${room}, and ${count} have open orders.`;
  return count > mostMarkets(afterMs) ? { status: "fail", detail, remedy } : { status: "ok", detail };
}
