import type { Decimal, Market, Order, PositionStop } from "@perpkit/core";
import { type NewOrder, RecentMap } from "@perpkit/core/adapter";

const REMEMBERED = 2000;
/** The venue's times are whole seconds, and our reading of its clock is not exact. */
const SLACK_MS = 2000;

/** An order as it goes on the wire. */
export interface Sending {
  readonly order: NewOrder;
  /** Absent on a true market order. */
  readonly price: Decimal | undefined;
  readonly positionStop: PositionStop | undefined;
  /** On a trigger: whether the current candle had not reached its price. */
  readonly beganClear?: boolean;
  /** On the venue's clock. */
  readonly sentAt: number;
  /** Set once its reply is lost: by when the venue shows it, if it came. */
  shownBy: number | undefined;
  /** Set on a lost stop once a later call has warned of it. */
  isReported?: true;
}

/** Our orders that have no id yet. Open orders and triggers are listed without client ids, so terms must tell. */
export class Unanswered {
  private readonly entries = new Set<Sending>();
  private readonly sent = new RecentMap<true>(REMEMBERED);
  /** Counts the sendings. For each row, and each sending, it tells how many had begun when it was first known. */
  private count = 0;
  private readonly listedAfter = new RecentMap<number>(REMEMBERED);
  private readonly numbers = new WeakMap<Sending, number>();

  /** Notes rows that a list has shown, none of which can be an order that is sent later. */
  noteListed(rows: readonly Order[]): void {
    for (const { id } of rows) this.listedAfter.set(id, this.listedAfter.get(id) ?? this.count);
  }

  add(sending: Sending): void {
    this.numbers.set(sending, ++this.count);
    this.entries.add(sending);
    this.sent.set(sending.order.clientOrderId, true);
    if (this.entries.size <= REMEMBERED) return;
    const all = [...this.entries];
    this.entries.delete(all.find(({ order }) => !order.trigger) ?? all[0] ?? sending);
  }

  delete(sending: Sending | undefined): void {
    if (sending) this.entries.delete(sending);
  }

  /** Whether an order was sent under a client id, whatever became of it. */
  wasSent(clientOrderId: string): boolean {
    return this.sent.get(clientOrderId) === true;
  }

  /** Those whose reply was lost. */
  lost({ id }: Market): Sending[] {
    return [...this.entries].filter(({ order, shownBy }) => shownBy !== undefined && order.market.id === id);
  }

  findLost(market: Market, clientOrderId: string | undefined): Sending | undefined {
    if (this.entries.size === 0) return undefined;
    return this.lost(market).findLast(({ order }) => order.clientOrderId === clientOrderId);
  }

  /** Those that a listed order may be. */
  claiming(row: Order): Sending[] {
    return [...this.entries].filter((sending) => mayBe(sending, row));
  }

  /** The row that must be this order: no other row has its terms, and no other order of ours has the row's. */
  soleMatch(sending: Sending, rows: readonly Order[]): Order | undefined {
    const [row, other] = rows.filter(
      (each) =>
        mayBe(sending, each) &&
        (this.listedAfter.get(each.id) ?? Infinity) >= (this.numbers.get(sending) ?? 0),
    );
    return row && !other && this.claiming(row).length === 1 ? row : undefined;
  }
}

export function mayBe({ order, price, sentAt, shownBy = Infinity }: Sending, row: Order): boolean {
  return (
    row.symbol === order.market.symbol &&
    (row.clientOrderId ?? order.clientOrderId) === order.clientOrderId &&
    row.side === order.side &&
    row.reduceOnly === order.reduceOnly &&
    // A close may be trimmed to the position.
    (order.reduceOnly ? row.quantity.lte(order.quantity) : row.quantity.eq(order.quantity)) &&
    String(row.price) === String(price) &&
    String(row.trigger?.price) === String(order.trigger?.price) &&
    row.createdAt >= sentAt - SLACK_MS &&
    row.createdAt <= shownBy
  );
}
