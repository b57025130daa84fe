import { isLeft } from "fp-ts/lib/Either.js";
import type { Call } from "../contract/call.js";
import { Decimal } from "../decimal.js";
import type { Market } from "../model/market.js";
import { isFinal, type Order, type Side } from "../model/order.js";
import { netQuantity } from "../model/position.js";
import { type AsyncResult, failedAs, ok } from "../result.js";
import { findOrder, listOpenOrders } from "./order-reads.js";
import type { Runtime } from "./runtime.js";

/** An order that is about to be placed, or an open one as it will be once amended. */
export interface Intent {
  readonly market: Market;
  readonly side: Side;
  readonly quantity: Decimal;
  readonly price: Decimal | undefined;
  readonly reduceOnly: boolean;
  readonly trigger: { readonly price: Decimal } | undefined;
  readonly clientOrderId: string | undefined;
  readonly id?: string | undefined;
  readonly filled?: Decimal | undefined;
}

/** An intent that has been let through, and that the venue's open orders may not show yet. */
export interface Hold {
  intent: Intent;
  id: string | undefined;
  /** When its call ended, by `performance.now()`. Absent while it is in flight. */
  endedAt: number | undefined;
}

/** How long an order that the venue never shows still counts. It is far beyond any request's validity. */
const UNSEEN_COUNTS_MS = 10 * 60_000;

/**
 * The position on an intent's side if it and every other open or in-flight order on that side were to fill.
 * It is zero when they would only reduce. Holds that the venue now accounts for are removed.
 */
export async function worstCase(
  runtime: Runtime,
  intent: Intent,
  holds: Set<Hold>,
  call: Call,
): AsyncResult<Decimal> {
  const { market, side } = intent;
  // Orders are read before positions: one that fills in between then counts twice, rather than not at all.
  const open = await listOpenOrders(runtime, market, call);
  if (isLeft(open)) return open;
  const pending = new Map<string | Hold, Decimal>();
  const count = (key: string | Hold, quantity: Decimal): unknown =>
    pending.set(key, Decimal.max(pending.get(key) ?? 0, quantity));
  const sameSide = open.right.filter((order) => order.side === side);
  for (const order of sameSide) if (!order.reduceOnly) count(order.id, remaining(order));
  for (const hold of [...holds].filter((held) => held.intent.market.id === market.id)) {
    const counts = await stillCounts(runtime, hold, open.right, call);
    if (isLeft(counts)) return counts;
    if (!counts.right) holds.delete(hold);
    else if (hold.intent.side === side) count(hold.id ?? hold, remaining(hold.intent));
  }
  pending.set(intent.id ?? "", remaining(intent));

  const positions = await runtime.adapter.getPositions(market, call);
  if (isLeft(positions)) return positions;
  const net = netQuantity(positions.right);
  const reach = Decimal.sum(pending.values()).add(side === "buy" ? net : net.neg());
  if (!reach.isPositive()) return ok(Decimal.ZERO);
  // Reduce-only orders may close the opposite leg first, and leave the others nothing to close.
  const opposite = positions.right.find((leg) => leg.side === (side === "buy" ? "short" : "long"));
  const closing = Decimal.sum(sameSide.filter(({ reduceOnly }) => reduceOnly).map(remaining));
  return ok(reach.add(Decimal.min(closing, opposite?.quantity ?? 0)));
}

function remaining({ quantity, filled }: Pick<Intent, "quantity" | "filled">): Decimal {
  return quantity.sub(filled ?? 0);
}

async function stillCounts(
  runtime: Runtime,
  hold: Hold,
  open: readonly Order[],
  call: Call,
): AsyncResult<boolean> {
  const { market, clientOrderId, quantity, trigger } = hold.intent;
  const listed = open.find((order) =>
    hold.id === undefined ? order.clientOrderId === clientOrderId : order.id === hold.id,
  );
  hold.id ??= listed?.id;
  if (hold.endedAt === undefined) return ok(true);
  if (performance.now() - hold.endedAt > UNSEEN_COUNTS_MS) return ok(false);
  // The list may not show an amendment yet.
  if (listed) return ok(hold.intent.id !== undefined && listed.quantity.lt(quantity));

  const found = await findOrder(
    runtime,
    { market, id: hold.id, clientOrderId, hasTrigger: trigger !== undefined },
    call,
  );
  if (isLeft(found)) return failedAs(found, "not_found") ? ok(true) : found;
  hold.id = found.right.id;
  return ok(!isFinal(found.right));
}
