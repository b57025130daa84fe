import { DAY_MS } from "@perpkit/core/adapter";
import type { EngineLedgerEntry } from "../../engine/rows.js";
import { USER_ID } from "../../wire/front.js";
import { bare, type Params, pageOf } from "../../wire/params.js";
import { type Endpoints, iso, type Legacy } from "./context.js";

const FUND_TYPES = [
  "Deposit",
  "Withdraw",
  "RealisedPNL",
  "Commission",
  "Refund",
  "Prize",
  "ExchangeOrderWithdraw",
  "ExchangeOrderDeposit",
];

function fundType({ type }: EngineLedgerEntry): string {
  return type === "deposit" ? "Deposit" : type === "withdrawal" ? "Withdraw" : "RealisedPNL";
}

/** The moment that an ISO date or time names, and how long it lasts: a date covers its whole UTC day. */
function spanOf(params: Params, name: string): { readonly from: number; readonly to: number } | undefined {
  const text = params.text(name);
  if (text === undefined) return undefined;
  const from = /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(text) ? Date.parse(text) : Number.NaN;
  if (Number.isNaN(from)) params.refuse(name, "must be an ISO date");
  return { from, to: from + (text.includes("T") ? 1 : DAY_MS) };
}

/** One page of the ledger in this venue's coins, newest first. */
function records({ shown, catalog }: Legacy, params: Params, type: string | undefined): EngineLedgerEntry[] {
  const coin = params.text("currency") ?? params.text("coin");
  const coins = new Set(catalog.all().map(({ settle }) => settle));
  const [page, limit] = [params.page(), params.limit(20, 50)];
  const entries = shown.ledger({
    since: spanOf(params, "start_date")?.from,
    until: spanOf(params, "end_date")?.to,
    where: (entry) =>
      (coin === undefined ? coins.has(entry.currency) : entry.currency === coin) &&
      (type === undefined || fundType(entry) === type),
    newestFirst: true,
    limit: page * limit,
  });
  return pageOf(entries, page, limit);
}

function fundRecords(legacy: Legacy, params: Params): object {
  const data = records(legacy, params, params.oneOf("wallet_fund_type", FUND_TYPES)).map((entry) => ({
    id: bare(entry.id),
    user_id: USER_ID,
    coin: entry.currency,
    wallet_id: 1,
    type: entry.symbol ? "Realized P&L" : fundType(entry),
    amount: entry.amount,
    tx_id: entry.symbol ? "" : `tx${entry.id}`,
    address: entry.symbol ? legacy.catalog.name(entry.symbol) : "simulated",
    wallet_balance: entry.balance,
    exec_time: iso(entry.time),
    cross_seq: 0,
  }));
  return { data };
}

function withdrawals(legacy: Legacy, params: Params): object {
  const data = records(legacy, params, "Withdraw").map(({ id, currency, amount, time }) => ({
    id: bare(id),
    user_id: USER_ID,
    coin: currency,
    status: "Success",
    amount: amount.abs(),
    fee: "0.00000000",
    address: "simulated",
    tx_id: `tx${id}`,
    submited_at: iso(time),
    updated_at: iso(time),
  }));
  return { data: (params.text("status") ?? "Success") === "Success" ? data : [] };
}

function balance({ shown }: Legacy, params: Params): object {
  const held = shown.balance(params.need("coin"));
  const figures = {
    equity: bare(held.equity),
    available_balance: bare(held.available),
    used_margin: bare(held.total.sub(held.available)),
    order_margin: bare(held.orderMargin),
    position_margin: bare(held.crossMargin.add(held.isolatedMargin)),
    occ_closing_fee: 0,
    occ_funding_fee: 0,
    wallet_balance: bare(held.total),
    realised_pnl: bare(held.realizedPnl),
    unrealised_pnl: bare(held.unrealizedPnl),
    cum_realised_pnl: bare(held.realizedPnl),
    given_cash: 0,
    service_cash: 0,
  };
  return { [held.currency]: figures };
}

export const WALLET: Endpoints = {
  "GET /open-api/api-key": {
    group: "key",
    run: ({ credentials }) => [
      {
        api_key: credentials.apiKey,
        user_id: USER_ID,
        type: "personal",
        ips: ["127.0.0.1"],
        note: "simulator",
        permissions: ["Order", "Position"],
        created_at: "2020-01-01T00:00:00.000Z",
        expired_at: null,
        read_only: credentials.readOnly,
      },
    ],
  },
  "GET /v2/private/wallet/balance": { group: "positions", run: balance },
  "GET /open-api/wallet/fund/records": { group: "wallet", run: fundRecords },
  "GET /open-api/wallet/withdraw/list": { group: "wallet", run: withdrawals },
};
