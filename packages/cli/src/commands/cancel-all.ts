import { ExchangeError, type Order } from "@perpkit/connect";
import { blindSpotOf } from "../blind-spots.js";
import type { ExitCode } from "../exit.js";
import { outcomeOf } from "../outcome.js";
import { table } from "../output/table.js";
import { count, type Line, toned } from "../output/text.js";
import type { Session } from "../session.js";
import { ORDER_COLUMNS } from "./columns.js";
import { exitCode, mayProceed, POLL_MS, seconds, type WriteOptions, waitUntil } from "./writes.js";

/** How long the list that is shown first may hold up the cancels. */
const PREVIEW_MS = 2000;

type Listing = readonly Order[] | ExchangeError;

function cancelable(listing: Listing): readonly Order[] | null {
  return listing instanceof ExchangeError ? null : listing.filter(({ positionStop }) => !positionStop);
}

export async function cancelAll(
  session: Session,
  symbol: string | undefined,
  options: WriteOptions,
): Promise<ExitCode> {
  const { exchange, screen, signal, lateness, now } = session;
  if (symbol !== undefined) exchange.market(symbol);
  const startedAt = now();
  // The list is only for show. It may be late or lack a contract, so an empty one is no reason to stop.
  const preview = AbortSignal.any([signal, AbortSignal.timeout(PREVIEW_MS)]);
  const first = await outcomeOf(exchange.getOpenOrders({ symbol, signal: preview }));
  if (first instanceof ExchangeError && signal.aborted) throw first;
  const before = cancelable(first);
  const action = before?.length ? `Cancel ${count(before.length, "order")}` : "Cancel any open order";
  if (!(await mayProceed(session, options, stake(first), action))) return exitCode(session, false);

  const sweep = async (): Promise<ExchangeError | undefined> =>
    (await outcomeOf(exchange.cancelAllOrders({ symbol, signal }))) ?? undefined;
  const listedAt = startedAt + lateness.ordersMs;
  const isEarly = now() < listedAt;
  let error = await sweep();
  if (isEarly) {
    await waitUntil(session, listedAt, "Waiting for orders that the venue may not list yet…");
    error = await sweep();
  }
  const last = await readBack(session, symbol);
  const left = cancelable(last);
  const stops = last instanceof ExchangeError ? 0 : last.length - (left?.length ?? 0);
  const warning = await blindSpotOf(session);

  screen.result(
    { before, left, error: error ?? (last instanceof ExchangeError ? last : undefined), warning },
    [
      ...(error ? [toned("bad", error.message)] : []),
      ...verdict(session, before, last, error === undefined),
      ...(stops > 0 ? [`Left in place: ${count(stops, "position stop")}.`] : []),
      ...(warning ? [toned("warn", `${warning} Check the website.`)] : []),
    ],
  );
  return exitCode(session, !error && left?.length === 0);
}

function stake(listing: Listing): Line[] {
  if (listing instanceof ExchangeError) {
    const reason = listing.kind === "aborted" ? "The venue is slow to list them." : listing.message;
    return [`The open orders could not be read. ${reason}`];
  }
  const orders = cancelable(listing) ?? [];
  return orders.length > 0
    ? table(orders, ORDER_COLUMNS)
    : ["The venue lists no order, but its list can be late."];
}

/** Reads until the list is empty or has had time to catch up. Ctrl-C does not stop the first read. */
async function readBack(session: Session, symbol: string | undefined): Promise<Listing> {
  const { exchange, signal, lateness, now } = session;
  const freshAt = now() + lateness.ordersMs;
  for (;;) {
    const isFresh = now() >= freshAt;
    const listing = await outcomeOf(exchange.getOpenOrders({ symbol }));
    if (isFresh || signal.aborted || !cancelable(listing)?.length) return listing;
    await waitUntil(session, now() + POLL_MS, "Waiting for the venue to show the cancels…");
  }
}

/** An order that is gone may have filled just before its cancel, so none is called canceled. */
function verdict(session: Session, before: readonly Order[] | null, last: Listing, isSwept: boolean): Line[] {
  if (last instanceof ExchangeError)
    return [toned("bad", `The open orders could not be read back. ${last.message}`)];
  const left = cancelable(last) ?? [];
  if (left.length > 0)
    return [toned("bad", `Still open: ${count(left.length, "order")}.`), ...table(left, ORDER_COLUMNS)];
  if (!isSwept) {
    const late = seconds(session.lateness.ordersMs);
    return [
      toned(
        "bad",
        `Not done. The venue lists no order, but its list can be ${late} late or lack a contract.`,
      ),
    ];
  }
  return [
    toned(
      "good",
      before?.length
        ? `Done: ${count(before.length, "order")} before, none open now.`
        : "Done: no order is open.",
    ),
  ];
}
