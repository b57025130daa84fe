import type { Call } from "../contract/call.js";
import type { LegUpdate } from "../contract/streams.js";
import { accountOf, legKey, openLegs } from "../exchange/lists.js";
import type { Runtime } from "../exchange/runtime.js";
import type { Account, Balance } from "../model/account.js";
import type { Market } from "../model/market.js";
import type { Position } from "../model/position.js";
import { type AsyncResult, map } from "../result.js";
import { changeFilter } from "./changes.js";
import type { Channel } from "./channel.js";
import type { Feed } from "./feed.js";

/** A table that REST reads whole and pushes change row by row. */
class Table<Row, View> {
  private readonly channel: Channel<View>;
  private readonly keyOf: (row: Row) => string;
  private readonly viewOf: (rows: Row[]) => View;
  private readonly hasChanged = changeFilter();
  /** Absent until the first whole reading: a part must not be shown as the whole. */
  private rows: Map<string, Row | undefined> | undefined;
  /** Rows pushed since the current reading began, which are newer than it. */
  private readonly pushed = new Map<string, Row | undefined>();

  constructor(channel: Channel<View>, keyOf: (row: Row) => string, viewOf: (rows: Row[]) => View) {
    this.channel = channel;
    this.keyOf = keyOf;
    this.viewOf = viewOf;
  }

  update(changes: readonly (readonly [string, Row | undefined])[]): void {
    for (const [key, row] of changes) {
      this.pushed.set(key, row);
      this.rows?.set(key, row);
    }
    this.show();
  }

  async reload(read: () => AsyncResult<Row[]>): AsyncResult<boolean> {
    this.pushed.clear();
    return map(await read(), (rows) => {
      this.rows = new Map([...rows.map((row) => [this.keyOf(row), row] as const), ...this.pushed]);
      this.show();
      // Mark prices move without a push, so a difference here is no sign of a deaf subscription.
      return false;
    });
  }

  private show(): void {
    if (!this.rows) return;
    const view = this.viewOf([...this.rows.values()].filter((row) => row !== undefined));
    if (this.hasChanged(view)) this.channel.push(view);
  }
}

export function positionFeed(
  { adapter }: Runtime,
  channel: Channel<Position[]>,
  market: Market | undefined,
): Feed<LegUpdate[]> {
  const table = new Table<Position, Position[]>(channel, legKey, openLegs);
  const isWanted = ({ symbol }: LegUpdate): boolean => !market || symbol === market.symbol;
  return {
    backfill: "always",
    subscribe: (sink) => adapter.streams?.positions?.(sink),
    onPush: (updates) =>
      table.update(updates.filter(isWanted).map((update) => [legKey(update), update.position])),
    fetch: (call: Call) => table.reload(() => adapter.getPositions(market, call)),
  };
}

export function accountFeed({ adapter }: Runtime, channel: Channel<Account>): Feed<Balance[]> {
  const table = new Table<Balance, Account>(channel, ({ currency }) => currency, accountOf);
  return {
    backfill: "always",
    subscribe: (sink) => adapter.streams?.account?.(sink),
    onPush: (balances) => table.update(balances.map((balance) => [balance.currency, balance])),
    fetch: (call: Call) => table.reload(() => adapter.getBalances(call)),
  };
}
