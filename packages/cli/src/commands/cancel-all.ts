import { ExchangeError, type Order } from "@perpkit/connect";
import { EXIT, type ExitCode } from "../exit.js";
import { outcomeOf } from "../outcome.js";
import { table } from "../output/table.js";
import { count, type Line, toned } from "../output/text.js";
import type { Session } from "../session.js";
import { ORDER_COLUMNS } from "./columns.js";
import { exitCode, mayProceed, readBack, type WriteOptions } from "./writes.js";

function cancelable(orders: readonly Order[]): Order[] {
  return orders.filter(({ positionStop }) => !positionStop);
}

export async function cancelAll(
  session: Session,
  symbol: string | undefined,
  options: WriteOptions,
): Promise<ExitCode> {
  const { exchange, screen, signal } = session;
  const open = await exchange.getOpenOrders({ symbol, signal });
  const before = cancelable(open);
  const stops = open.length - before.length;
  const kept = stops > 0 ? [`Left in place: ${count(stops, "position stop")}.`] : [];
  if (before.length === 0) {
    screen.result({ before, left: [] }, ["No orders to cancel.", ...kept]);
    return EXIT.ok;
  }
  const stake = table(before, ORDER_COLUMNS);
  if (!(await mayProceed(session, options, stake, `Cancel ${count(before.length, "order")}`))) {
    return exitCode(session, false);
  }

  const error = (await outcomeOf(exchange.cancelAllOrders({ symbol, signal }))) ?? undefined;
  const read = async (): Promise<Order[]> => cancelable(await exchange.getOpenOrders({ symbol }));
  const left = await readBack(session, read, (orders) => orders.length === 0 || error !== undefined);
  const isUnknown = left instanceof ExchangeError;
  screen.result({ before, left: isUnknown ? null : left, error: error ?? (isUnknown ? left : undefined) }, [
    ...(error ? [toned("bad", error.message)] : []),
    ...verdict(before, left),
    ...kept,
  ]);
  return exitCode(session, !isUnknown && left.length === 0);
}

/** An order that is gone may have filled just before its cancel, so none is called canceled. */
function verdict(before: readonly Order[], left: readonly Order[] | ExchangeError): Line[] {
  if (left instanceof ExchangeError) return [toned("bad", `What is still open is unknown. ${left.message}`)];
  if (left.length === 0)
    return [toned("good", `Done: ${count(before.length, "order")} before, none open now.`)];
  return [toned("bad", `Still open: ${count(left.length, "order")}.`), ...table(left, ORDER_COLUMNS)];
}
