import { DAY_MS } from "@perpkit/core/adapter";
import type { EngineLedgerEntry } from "../../engine/rows.js";
import type { Params } from "../../wire/params.js";
import { type Endpoints, type V5, windowOf } from "./context.js";

const ON_CHAIN = { chain: "SIM", toAddress: "simulated", tag: "" };

function depositRow({ id, currency, amount, time }: EngineLedgerEntry): object {
  const settled = { status: 3, depositFee: "", successAt: String(time), confirmations: "1" };
  return { id, coin: currency, amount, txID: `tx${id}`, ...ON_CHAIN, ...settled };
}

function withdrawalRow({ id, currency, amount, time }: EngineLedgerEntry): object {
  const settled = {
    status: "success",
    withdrawFee: "0",
    withdrawType: 0,
    createTime: String(time),
    updateTime: String(time),
  };
  return { withdrawId: id, coin: currency, amount: amount.abs(), txID: `tx${id}`, ...ON_CHAIN, ...settled };
}

/** These cursors are raw base64, and the span must be under 30 days. */
function assetRecords(v5: V5, params: Params, type: "deposit" | "withdrawal"): object {
  const [coin, txId, cursor] = [params.text("coin"), params.text("txID"), params.text("cursor")];
  const id = params.text(type === "deposit" ? "id" : "withdrawID");
  const onChain = params.choice("withdrawType", { 0: true, 1: false, 2: true }) ?? true;
  const position = cursor && Buffer.from(cursor.replaceAll("%3D", "="), "base64").toString();
  const beforeId =
    position && (/^\{"minID":(\d+)\}$/.exec(position)?.[1] ?? params.refuse("cursor", "invalid"));
  const where = (entry: EngineLedgerEntry): boolean =>
    onChain &&
    entry.type === type &&
    (coin ?? entry.currency) === entry.currency &&
    (id ?? entry.id) === entry.id &&
    (txId ?? `tx${entry.id}`) === `tx${entry.id}`;
  const window = windowOf(v5, params, 30 * DAY_MS - 1, 30 * DAY_MS - 1);
  const entries = v5.shown.ledger({
    ...window,
    newestFirst: true,
    beforeId,
    limit: params.limit(50, 50),
    where,
  });
  const last = entries.at(-1);
  return {
    rows: entries.map(type === "deposit" ? depositRow : withdrawalRow),
    nextPageCursor: last ? Buffer.from(`{"minID":${last.id}}`).toString("base64") : "",
  };
}

export const TRANSFERS: Endpoints = {
  "GET /v5/asset/deposit/query-record": {
    limit: [100, 60_000],
    run: (v5, params) => assetRecords(v5, params, "deposit"),
  },
  "GET /v5/asset/withdraw/query-record": {
    limit: [300, 60_000],
    run: (v5, params) => assetRecords(v5, params, "withdrawal"),
  },
};
