// The checks that each read is answered and decodes.

import { type Exchange, ExchangeError, type Market, type Order, type Stream } from "@perpkit/connect";
import type { VenueChecks } from "@perpkit/core/adapter";
import { outcomeOf } from "../outcome.js";
import { count } from "../output/text.js";
import { type Check, type Finding, failure, ok } from "./finding.js";

const SAMPLE = 5;

/** What the reads are made with. */
export interface Reader {
  readonly exchange: Exchange;
  readonly check: Check;
  /** Whether private calls can be made. */
  readonly hasAccount: boolean;
  readonly signal: AbortSignal;
  readonly streamWaitMs: number;
  /** Resolves when a private socket has logged in. */
  readonly loggedIn: Promise<void>;
}

/** A call's name, whether it can be made here, and the call. */
type Read = readonly [name: string, isOffered: boolean, run: () => Promise<unknown>];

function decoded(value: unknown): Finding {
  if (!Array.isArray(value)) return ok("");
  return ok(value.length === 0 ? "empty" : count(value.length, "row"));
}

async function readAll({ check }: Reader, reads: readonly Read[]): Promise<void> {
  for (const [name, isOffered, run] of reads) {
    if (isOffered) await check(name, async () => decoded(await run()));
  }
}

/** A strategy can do without these, so a refusal is only a warning. A reply that does not decode is still a fault. */
async function optional(call: Promise<unknown>): Promise<Finding> {
  const outcome = await outcomeOf(call);
  if (!(outcome instanceof ExchangeError)) return decoded(outcome);
  if (outcome.kind === "bad_reply") return failure(outcome);
  if (outcome.kind === "unsupported") return { status: "skip", detail: outcome.message };
  return {
    status: "warn",
    detail: outcome.message,
    remedy: "This matters only if your strategy makes this call.",
  };
}

export async function readMarket(reader: Reader, { symbol }: Market): Promise<void> {
  const { exchange, hasAccount, signal } = reader;
  const can = exchange.capabilities;
  const [interval = "1m"] = can.candleIntervals;
  const on = { symbol, signal };
  let sample: Order | undefined;
  const sampling = async (listing: Promise<Order[]>): Promise<Order[]> => {
    const orders = await listing;
    sample ??= orders.findLast(({ trigger }) => !trigger);
    return orders;
  };
  await readAll(reader, [
    ["getTicker", true, () => exchange.getTicker(symbol, { signal })],
    ["getOrderBook", true, () => exchange.getOrderBook(symbol, { signal })],
    ["getTrades", can.trades, () => exchange.getTrades(symbol, { limit: SAMPLE, signal })],
    [
      "getCandles",
      can.candleIntervals.length > 0,
      () => exchange.getCandles(symbol, { interval, limit: SAMPLE, signal }),
    ],
    ["getFundingRate", can.fundingRate, () => exchange.getFundingRate(symbol, { signal })],
    ["getOpenOrders", hasAccount, () => sampling(exchange.getOpenOrders(on))],
    ["getPositions", hasAccount, () => exchange.getPositions(on)],
    ["getOrderHistory", hasAccount && can.orderHistory, () => sampling(exchange.getOrderHistory(on))],
    ["getFills", hasAccount && can.fills, () => exchange.getFills(on)],
    ["getFundingPayments", hasAccount && can.fundingPayments, () => exchange.getFundingPayments(on)],
    ["getClosedPnl", hasAccount && can.closedPnl, () => exchange.getClosedPnl(on)],
  ]);
  if (hasAccount) {
    await reader.check("getOrder", async () =>
      sample
        ? decoded(await exchange.getOrder({ symbol, id: sample.id }, { signal }))
        : { status: "skip", detail: "There is no order to look up." },
    );
  }
  if (can.streams.orderBook === "push") {
    await reader.check("watchOrderBook", () => watch(reader, exchange.watchOrderBook(symbol, { signal })));
  }
}

export async function readAccount(reader: Reader): Promise<void> {
  const { exchange, check, signal } = reader;
  const { ledger, streams } = exchange.capabilities;
  await readAll(reader, [
    ["getAccount", true, async () => (await exchange.getAccount({ signal })).balances],
    ["getLedger", ledger, () => exchange.getLedger({ wallet: "trading", signal })],
  ]);
  if (ledger)
    await check("getLedger (funding)", () => optional(exchange.getLedger({ wallet: "funding", signal })));
  if (streams.account === "push") {
    // Its first value comes by REST, and so says nothing about the socket.
    const ready = exchange.venue === "paper" ? undefined : reader.loggedIn;
    await check("watchAccount", () => watch(reader, exchange.watchAccount({ signal }), ready));
  }
}

export async function readNative({ check, hasAccount }: Reader, venue: VenueChecks): Promise<void> {
  const reads = { ...venue.publicReads, ...(hasAccount && venue.signedReads) };
  for (const [name, run] of Object.entries(reads)) await check(name, () => optional(run()));
}

/** Passes on a stream's first value or, if `ready` is given, once that has resolved too. */
async function watch(
  { streamWaitMs }: Reader,
  stream: Stream<unknown>,
  ready?: Promise<void>,
): Promise<Finding> {
  const timer = setTimeout(() => void stream.return(), streamWaitMs);
  const works = async (): Promise<boolean> => {
    if ((await stream.next()).done) return false;
    return !ready || Promise.race([ready.then(() => true), drain(stream)]);
  };
  const outcome = await outcomeOf(works());
  clearTimeout(timer);
  await stream.return();
  if (outcome === true) return ok("");
  return {
    status: "fail",
    detail: outcome ? outcome.message : `The socket gave nothing within ${streamWaitMs} ms.`,
    remedy: "Check streamUrl, and that any proxy or firewall lets WebSockets through.",
  };
}

/** Reads a stream to its end, so that its failure is seen. */
async function drain(stream: Stream<unknown>): Promise<false> {
  while (!(await stream.next()).done);
  return false;
}
