import { isLeft } from "fp-ts/lib/Either.js";
import { listPositions } from "../account/reads.js";
import type { Stamp, Timeline } from "../account/timeline.js";
import type { Call } from "../contract/call.js";
import type { LegUpdate } from "../contract/streams.js";
import { isRowError } from "../errors.js";
import { accountOf, legKey, openLegs } from "../exchange/lists.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Account, Balance } from "../model/account.js";
import type { Market } from "../model/market.js";
import type { Position } from "../model/position.js";
import { type AsyncResult, map, ok } from "../result.js";
import { changeFilter } from "./changes.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";

/** How to hold one kind of row. */
interface Layout<Row, View> {
  keyOf(row: Row): string;
  viewOf(rows: Row[]): View;
  /** Whether a row that was read is no older than one that was pushed, as far as the two can tell. */
  isAsNew(read: Row, pushed: Row): boolean;
}

/** A table that REST reads whole and pushes change row by row. A read that may be late does not undo a push. */
class Table<Row, View> {
  private readonly timeline: Timeline;
  private readonly channel: Channel<View>;
  private readonly layout: Layout<Row, View>;
  private readonly hasChanged = changeFilter();
  /** Absent until the first whole reading: a part must not be shown as the whole. */
  private rows: Map<string, Row | undefined> | undefined;
  /** The pushes that a read may not show yet. */
  private readonly pushed = new Map<string, { readonly row: Row | undefined; readonly at: Stamp }>();

  constructor(timeline: Timeline, channel: Channel<View>, layout: Layout<Row, View>) {
    this.timeline = timeline;
    this.channel = channel;
    this.layout = layout;
  }

  update(changes: readonly (readonly [string, Row | undefined])[]): void {
    for (const [key, row] of changes) {
      this.pushed.set(key, { row, at: this.timeline.now() });
      this.rows?.set(key, row);
    }
    this.show();
  }

  async reload(read: () => AsyncResult<Row[]>, { onUnreadable }: Call): AsyncResult<boolean> {
    const sentAt = this.timeline.now();
    const result = await read();
    // A part must not be shown as the whole, so one bad row leaves the table as it is.
    if (isLeft(result) && isRowError(result.left) && this.rows) {
      onUnreadable?.(result.left);
      return ok(false);
    }
    return map(result, (rows) => {
      this.rows = new Map(rows.map((row) => [this.layout.keyOf(row), row]));
      for (const [key, { row, at }] of this.pushed) {
        const fetched = this.rows.get(key);
        const isShown = at < sentAt && fetched && row && this.layout.isAsNew(fetched, row);
        if (isShown || at < sentAt - this.timeline.positionsMs) this.pushed.delete(key);
        else this.rows.set(key, row);
      }
      this.show();
      // Mark prices move without a push, so a difference here is no sign of a deaf subscription.
      return false;
    });
  }

  private show(): void {
    if (!this.rows) return;
    const view = this.layout.viewOf([...this.rows.values()].filter((row) => row !== undefined));
    if (this.hasChanged(view)) this.channel.push(view);
  }
}

export function positionFeed(
  runtime: Runtime,
  channel: Channel<Position[]>,
  market: Market | undefined,
): Feed<LegUpdate[]> {
  const { adapter, account } = runtime;
  const isAsNew = (read: Position, pushed: Position): boolean =>
    read.quantity.eq(pushed.quantity) ||
    (adapter.positionChangedAt?.(read) ?? 0) >
      (adapter.positionChangedAt?.(pushed) ?? Number.POSITIVE_INFINITY);
  const table = new Table<Position, Position[]>(account.timeline, channel, {
    keyOf: legKey,
    viewOf: openLegs,
    isAsNew,
  });
  const isWanted = ({ symbol }: LegUpdate): boolean => !market || symbol === market.symbol;
  return {
    backfill: "always",
    subscribe: (sink) => adapter.streams?.positions?.(sink),
    onPush: (updates) =>
      table.update(updates.filter(isWanted).map((update) => [legKey(update), update.position])),
    fetch: (call: Call) => table.reload(() => listPositions(runtime, market, call), call),
  };
}

export function accountFeed({ adapter, account }: Runtime, channel: Channel<Account>): Feed<Balance[]> {
  const table = new Table<Balance, Account>(account.timeline, channel, {
    keyOf: ({ currency }) => currency,
    viewOf: accountOf,
    isAsNew: (read, pushed) => read.total.eq(pushed.total),
  });
  return {
    backfill: "always",
    subscribe: (sink) => adapter.streams?.account?.(sink),
    onPush: (balances) => table.update(balances.map((balance) => [balance.currency, balance])),
    fetch: (call: Call) =>
      table.reload(() => adapter.getBalances({ ...call, onUnreadable: undefined }), call),
  };
}
