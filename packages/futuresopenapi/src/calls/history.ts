import type { Fill, LedgerEntry, Market } from "@perpkit/core";
import {
  type Adapter,
  type AsyncResult,
  byNumber,
  type Call,
  chain,
  gather,
  type HistoryRange,
  isLeft,
  map,
  ok,
} from "@perpkit/core/adapter";
import { getProfitHistory, getTransactions } from "../endpoints/account.js";
import { getMyTrades } from "../endpoints/orders.js";
import { FUNDING_TYPE, marketFinder, toFundingPayments, toLedgerEntry } from "../mappers/account.js";
import { toFill } from "../mappers/orders.js";
import { toClosedPnl } from "../mappers/positions.js";
import type { Session } from "../session.js";
import { eachContract } from "./contracts.js";
import { readFromId } from "./id-paging.js";
import { orderHistory } from "./order-history.js";
import { byId } from "./order-reads.js";

const TRANSACTION_PAGE = 200;

type History = Pick<
  Adapter,
  "getOrderHistory" | "getFills" | "getFundingPayments" | "getClosedPnl" | "getLedger"
>;

export function historyCalls(session: Session): History {
  const { api, markets } = session;
  /** By contract, the newest fill seen that was older than a range, from which the next range can be read. */
  const landmarks = new Map<string, Pick<Fill, "id" | "time">>();

  async function fills(market: Market, since: number, call: Call): AsyncResult<Fill[]> {
    const landmark = landmarks.get(market.id);
    const rows = await readFromId<Fill>({
      name: "fills",
      fetch: async (limit, fromId) =>
        map(await api.send(getMyTrades, { contractName: market.id, limit, fromId }, call), (page) =>
          page.map((row) => toFill(row, market)),
        ),
      isBeforeRange: ({ time }) => time < since,
      startId: landmark && landmark.time < since ? landmark.id : undefined,
    });
    const before = isLeft(rows) ? undefined : rows.right.findLast(({ time }) => time < since);
    if (before) landmarks.set(market.id, { id: before.id, time: before.time });
    return rows;
  }

  function transactions(
    { market, since, until }: HistoryRange,
    type: string | undefined,
    call: Call,
  ): AsyncResult<LedgerEntry[]> {
    const findMarket = marketFinder(markets.all);
    const coins = new Set((market ? [market] : markets.all).map(({ settle }) => settle));
    return gather([...coins], async (symbol) => {
      const query = { symbol, beginTime: since, endTime: until, type, limit: TRANSACTION_PAGE };
      const rows = await byNumber(TRANSACTION_PAGE, async (page) =>
        map(await api.send(getTransactions, { ...query, page }, call), ({ transList, count }) => ({
          rows: transList,
          total: count,
        })),
      );
      return map(rows, (all) =>
        byId(all.map((row) => toLedgerEntry(row, symbol, findMarket(row.contractOtherName)))),
      );
    });
  }

  return {
    getOrderHistory: ({ market, since }, call) =>
      eachContract(session, market, (one) => orderHistory(session, one, since, call)),

    getFills: ({ market, since }, call) => eachContract(session, market, (one) => fills(one, since, call)),

    // Ids follow the order of opening, so a row's time says nothing about the rows before it.
    getClosedPnl: ({ market }, call) =>
      eachContract(session, market, (one) =>
        readFromId({
          name: "closed positions",
          fetch: async (limit, fromId) =>
            map(await api.send(getProfitHistory, { contractName: one.id, limit, fromId }, call), (page) =>
              page.map((row) => toClosedPnl(row, one)),
            ),
          isBeforeRange: () => false,
          startId: undefined,
        }),
      ),

    getFundingPayments: async (range, call) =>
      chain(await transactions(range, FUNDING_TYPE, call), toFundingPayments),

    getLedger: async (range, wallet, call) =>
      wallet === "funding" ? ok([]) : transactions(range, undefined, call),
  };
}
