import type { Market } from "@perpkit/core";
import {
  type Adapter,
  chain,
  decode,
  gather,
  isLeft,
  isRecord,
  map,
  ok,
  resultOf,
} from "@perpkit/core/adapter";
import { getInstruments, getTime } from "../endpoints/market.js";
import { instrumentOf, toMarket } from "../mappers/markets.js";
import { InstrumentRow } from "../rows/market.js";
import type { Session } from "../session.js";
import { INST_TYPES } from "./lists.js";

export function marketCalls({
  api,
  markets,
  now,
}: Session): Pick<Adapter, "getTime" | "getMarkets" | "findMarket"> {
  /** No call describes a delivered future, so one named by id or symbol takes the terms of its listed family. */
  function delivered(name: string): Market | undefined {
    const [, stem, year, month, day] = /^(.+)-(\d\d)(\d\d)(\d\d)$/.exec(name) ?? [];
    const expiry = Date.parse(`20${year}-${month}-${day}T08:00:00Z`);
    if (!(expiry <= now())) return undefined;
    const sibling = markets.all.find(
      (each) =>
        each.expiry !== undefined &&
        (instrumentOf(each).instFamily === stem || each.symbol.startsWith(`${stem}-`)),
    );
    if (!sibling || !isRecord(sibling.raw)) return undefined;
    const { instType, instFamily, uly, ctType, ctVal, ctMult, settleCcy, tickSz, lotSz } = sibling.raw;
    const terms = { instType, instFamily, uly, ctType, ctVal, ctMult, settleCcy, tickSz, lotSz };
    const instId = `${instrumentOf(sibling).instFamily}-${year}${month}${day}`;
    const market = chain(
      decode(InstrumentRow, { ...terms, instId, expTime: String(expiry), state: "expired" }),
      toMarket,
    );
    return isLeft(market) ? undefined : market.right;
  }

  return {
    getTime: (call) => api.send(getTime, {}, call),

    getMarkets: (call) =>
      gather(INST_TYPES, async (instType) =>
        map(await api.send(getInstruments, { instType }, call), (rows) =>
          rows.map((row) => chain(resultOf(row), toMarket)),
        ),
      ),

    findMarket: async (id) => ok(delivered(id)),
  };
}
