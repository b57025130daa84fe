import { ExchangeError } from "@perpkit/core";
import { type Adapter, chain, fail, ok } from "@perpkit/core/adapter";
import { tiersOf } from "../../tiers.js";
import { getRiskLimits, getSymbols } from "../endpoints/market.js";
import { toRiskLimit } from "../mappers/markets.js";
import type { Session } from "../session.js";

export type Costs = Pick<Adapter, "getFeeRates" | "getLeverageTiers">;

/** The API gives only the latest funding rate, which is no history. */
export function costCalls({ api }: Session, getTicker: Adapter["getTicker"]): Costs {
  return {
    getFeeRates: async ({ id }, call) =>
      chain(await api.send(getSymbols, {}, call), (rows) => {
        const row = rows
          .flatMap((each) => (each instanceof ExchangeError ? [] : each))
          .find(({ name }) => name === id);
        return row?.maker_fee && row.taker_fee
          ? ok({ maker: row.maker_fee, taker: row.taker_fee })
          : fail("bad_reply", `The reply has no fee rates for ${id}.`);
      }),

    getLeverageTiers: async (market, call) =>
      chain(await api.send(getRiskLimits, {}, call), (rows) => {
        const limits = rows
          .filter(({ coin }) => coin === market.settle)
          .map((row) => toRiskLimit(row, market));
        return tiersOf(limits, market, () => getTicker(market, call));
      }),
  };
}
