import type { Market, MarketKind } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  type Call,
  chain,
  gather,
  map,
  ok,
  type Result,
  resultOf,
} from "@perpkit/core/adapter";
import { ENDPOINTS } from "../endpoints/index.js";
import { FAMILIES } from "../hosts.js";
import { deliveredMarket, toMarket } from "../mappers/markets.js";
import type { Session } from "../session.js";

const DATED_SYMBOL = /^([^/]+)\/([^:]+):[^-]+-(\d{6})$/;

export function marketCalls({
  api,
  markets,
  now,
}: Session): Pick<Adapter, "getTime" | "getMarkets" | "findMarket"> {
  const list = async (kind: MarketKind, call: Call): AsyncResult<Result<Market>[]> =>
    map(await api.send(ENDPOINTS[kind].getExchangeInfo, {}, call), (rows) =>
      rows.map((row) => chain(resultOf(row), (read) => toMarket(read, kind))),
    );

  return {
    getTime: (call) => api.send(ENDPOINTS.linear.getTime, {}, call),

    getMarkets: (call) => gather(FAMILIES, (kind) => list(kind, call)),

    async findMarket(name) {
      const id = name.replace(DATED_SYMBOL, "$1$2_$3");
      const market = deliveredMarket(id, markets.all, now());
      return ok(market && [market.id, market.symbol].includes(name) ? market : undefined);
    },
  };
}
