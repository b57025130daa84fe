import type { LedgerEntry } from "@perpkit/core";
import {
  type AsyncResult,
  byNumber,
  type Call,
  chain,
  gather,
  type HistoryRange,
  isLeft,
  map,
  type NumberedPage,
  ok,
} from "@perpkit/core/adapter";
import { getTransactions } from "../endpoints/account.js";
import { byId, isOlder } from "../ids.js";
import { marketFinder, toLedgerEntry } from "../mappers/account.js";
import { numbered } from "../rows/envelope.js";
import type { Session } from "../session.js";

const PAGE = 200;

type Fetch = (page: number) => AsyncResult<NumberedPage<LedgerEntry>>;

/** The ledger of a range, or its rows of one type. The venue keeps one for each margin coin. */
export function transactions(
  { extras, markets, marginCoins }: Session,
  range: HistoryRange,
  type: string | undefined,
  call: Call,
): AsyncResult<LedgerEntry[]> {
  const { market, since, until } = range;
  const findMarket = marketFinder(market ? [...markets.all, market] : markets.all);
  const coins = new Set((market ? [market] : markets.all).map((each) => marginCoins.of(each)));
  return gather([...coins], async (symbol) => {
    const query = { symbol, beginTime: since, endTime: until, type, limit: PAGE };
    const fetch: Fetch = async (page) =>
      chain(await extras.send(getTransactions, { ...query, page }, call), ({ transList, count }) => {
        const entries = transList.map((row) => toLedgerEntry(row, symbol, findMarket(row.contractOtherName)));
        return numbered(page, entries, count);
      });
    return map(await wantedPages(fetch, range), byId);
  });
}

/** Which end the pages begin at is not documented. The first shows it, and its total where the other end is. */
async function wantedPages(
  fetch: Fetch,
  { market, since, until, rowLimit: limit }: HistoryRange,
): AsyncResult<LedgerEntry[]> {
  const first = await fetch(1);
  if (isLeft(first)) return first;
  const { rows, total = 0 } = first.right;
  const from = (
    start: number,
    isEnough?: (page: readonly LedgerEntry[]) => boolean,
  ): AsyncResult<LedgerEntry[]> =>
    byNumber(
      PAGE,
      async (page) =>
        start + page === 2
          ? first
          : map(await fetch(start + page - 1), (more) => ({
              rows: more.rows,
              total: (more.total ?? 0) - (start - 1) * rows.length,
            })),
      isEnough,
    );
  const [head, tail] = [rows[0], rows.at(-1)];
  if (!limit || !head || !tail || head === tail) return from(1);

  const countOf = (page: readonly LedgerEntry[]): number =>
    page.filter(({ time, symbol }) => time >= since && time < until && (!market || symbol === market.symbol))
      .length;
  const isOldestFirst = head.time === tail.time ? isOlder(head.id, tail.id) : head.time < tail.time;
  if (isOldestFirst === (limit.keep === "first")) {
    let count = 0;
    return from(1, (page) => {
      count += countOf(page);
      return count >= limit.count;
    });
  }
  // Other markets' rows take up room, so the stretch at the far end is doubled until it has enough.
  for (let span = limit.count; ; span *= 2) {
    const start = Math.floor(Math.max(0, total - span) / rows.length) + 1;
    const stretch = await from(start);
    if (isLeft(stretch)) return stretch;
    if (start === 1 || countOf(stretch.right) >= limit.count) return ok(stretch.right);
  }
}
