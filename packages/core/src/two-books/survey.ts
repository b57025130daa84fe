import { isLeft } from "fp-ts/lib/Either.js";
import { thrown } from "../account/reads.js";
import type { Gap, Survey } from "../contract/adapter.js";
import type { Call } from "../contract/call.js";
import { isFinal, type Order } from "../model/order.js";
import { type AsyncResult, ok } from "../result.js";
import { gapIfFailed } from "../survey.js";
import { withDeadline } from "../time/deadline.js";
import type { Link } from "./link.js";
import { expectedIn, findStrays, joinOpen, PATIENCE_MS, traceInHaste } from "./lists.js";
import { joined } from "./origins.js";
import type { Books } from "./parts.js";

/** Surveys both books, so that neither a failure nor a delay of the one hides the orders of the other. */
export async function surveyOpenOrders(
  books: Books,
  call: Call,
  found: (orders: readonly Order[]) => void = () => {},
): Promise<Survey> {
  const { ordinary, triggers, links, lifetime } = books;
  const expected = expectedIn(books, undefined);
  const gaps: Gap[] = [];

  async function readable<A>(what: string, read: (call: Call) => AsyncResult<A[]>): Promise<A[]> {
    const rows = await read({ ...call, onUnreadable: (error) => gaps.push({ what, error }) }).catch(thrown);
    gaps.push(...gapIfFailed(what, rows).gaps);
    return isLeft(rows) ? [] : rows.right;
  }

  function passOn(orders: readonly Order[]): void {
    found(
      orders.flatMap((order) => {
        const origin = links.identify(order);
        return origin ? [joined(order, origin)] : [];
      }),
    );
  }

  const tracing: Promise<unknown>[] = [];
  function passOnAll(orders: readonly Order[]): void {
    passOn(orders);
    const unknown = orders.filter((order) => !links.identify(order));
    if (unknown.length === 0) return;
    const traced = traceInHaste(books, unknown, call);
    tracing.push(traced.then((pairs) => found(pairs.map((pair) => joined(...pair)))));
  }

  /** The adapter's own survey may find triggers too, as in a contract that was listed lately. */
  const others = new Set<Link>();
  function withoutTriggers(orders: readonly Order[]): Order[] {
    for (const order of orders.filter(isWaiting)) {
      const link = links.read({ order, hasFired: false, childId: undefined });
      others.add(link);
      found([link.alone()]);
    }
    return orders.filter((order) => !isWaiting(order));
  }

  async function readOrdinary(): Promise<Survey> {
    const survey = await ordinary.surveyOpenOrders?.(call, (orders) => passOnAll(withoutTriggers(orders)));
    if (survey) return { ...survey, orders: withoutTriggers(survey.orders) };
    const orders = await readable("any ordinary order", (each) => ordinary.getOpenOrders(undefined, each));
    passOn(orders);
    return { orders, gaps: [] };
  }

  const listing = readable("any trigger order", (each) => triggers.getOpenTriggers(undefined, each)).then(
    (rows) => {
      const listed = rows.map((row) => links.read(row));
      found(listed.map((link) => link.alone()));
      return listed;
    },
  );
  const isPrompt = await withDeadline(lifetime, call, PATIENCE_MS, ({ signal }) =>
    lifetime.race(listing.then(ok), signal),
  );
  // An early read does not replace the one after the triggers', which alone shows what has fired meanwhile.
  if (!isPrompt) passOnAll((await readOrdinary()).orders);
  const listed = await listing;
  const survey = await readOrdinary();
  await Promise.all(tracing);
  const traced = await traceInHaste(books, survey.orders, call);
  const { shown, strays } = joinOpen(books, [...listed, ...others], traced, expected);
  found(shown);
  const between = await readable("any trigger order that has just fired", (each) =>
    findStrays(books, strays, each),
  );
  return {
    orders: [...shown, ...between].filter((order) => !isFinal(order)),
    gaps: [...gaps, ...survey.gaps],
  };
}

function isWaiting({ status }: Order): boolean {
  return status === "untriggered";
}
