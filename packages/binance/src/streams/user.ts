// The account's pushes, which come over one socket for each family.

import { type Balance, Decimal, type Market, type MarketKind } from "@perpkit/core";
import {
  type Codec,
  combinePushes,
  DETACHED,
  decode,
  isLeft,
  isRecord,
  type LegUpdate,
  ok,
  type PushStreams,
  type Sink,
  type Socket,
  type Subscription,
  type Topic,
  type TriggerBook,
  textAt,
} from "@perpkit/core/adapter";
import { notePosition } from "../calls/positions.js";
import { readTrigger } from "../calls/triggers.js";
import { type ByFamily, FAMILIES } from "../hosts.js";
import { causeOf, toFill, toOrder } from "../mappers/orders.js";
import { toLegUpdates, toPosition } from "../mappers/positions.js";
import {
  PushedAlgo,
  PushedBalances,
  PushedFill,
  PushedLeverage,
  PushedOrder,
  PushedPositions,
} from "../rows/pushes.js";
import { LATENESS, type Session } from "../session.js";
import { USER_TOPIC } from "./protocol.js";

type Frame = Readonly<Record<string, unknown>>;

/** Gives `undefined` for a frame that it cannot translate, which is then left to REST. */
type Translate<A> = (frame: Frame, kind: MarketKind) => A[] | undefined;

type UserStreams = Pick<PushStreams, "orders" | "fills" | "positions" | "account"> &
  Pick<TriggerBook, "watchTriggers">;

export function userStreams(session: Session, sockets: ByFamily<Socket>): UserStreams {
  const { markets, emit, clock, orders, leverages } = session;

  const pushedAt = new Map<string, number>();

  /** Two sockets that both carry an event do not keep step, so an older push of a holding can follow a newer. */
  function isCurrent(name: string, { T }: Frame): boolean {
    const time = Number(T);
    if (time < (pushedAt.get(name) ?? 0)) return false;
    if (Number.isSafeInteger(time)) pushedAt.set(name, time);
    return true;
  }

  const topic: Topic<Frame> = {
    name: USER_TOPIC,
    kind: "events",
    reader: () => (input) => {
      const frame = input as Frame;
      const change = frame.e === "ACCOUNT_CONFIG_UPDATE" ? decode(PushedLeverage, frame) : undefined;
      if (change && !isLeft(change)) leverages.set(change.right.s, change.right.l);
      return ok(frame);
    },
  };

  /** It is live while both sockets are. Events go on as they come, so nothing is ever merged. */
  function watch<A>(event: string, translate: Translate<A>, sink: Sink<A[]>): Subscription {
    const parts = FAMILIES.map((kind) => (part: Sink<never>): Subscription => {
      const next = (frame: Frame): void => {
        const values = frame.e === event ? translate(frame, kind) : [];
        if (!values) sink.live();
        else if (values.length > 0) sink.next(values);
      };
      return sockets[kind].subscribe(topic, { ...part, next });
    });
    return combinePushes<never[], A[]>(parts, () => undefined, sink);
  }

  function read<Row>(row: Codec<Row>, frame: Frame): Row | undefined {
    const decoded = decode(row, frame, `A frame of ${frame.e}`);
    if (!isLeft(decoded)) return decoded.right;
    emit({ type: "row_skipped", reason: decoded.left.message });
    return undefined;
  }

  /** A market that has been listed since we connected is loaded for the next time. */
  function marketOf(id: string): Market | undefined {
    const market = markets.byId(id);
    if (market) session.inUse.add(id);
    else void markets.mapRows([id], String, String, { detached: true, background: true });
    return market;
  }

  function each<Row extends { readonly symbol: string }, A>(
    codec: Codec<Row>,
    mapper: (row: Row, market: Market) => A,
  ): (frame: Frame) => A[] | undefined {
    return (frame) => {
      const row = read(codec, frame);
      const market = row && marketOf(row.symbol);
      return row && market && [mapper(row, market)];
    };
  }

  const toOrders = each(PushedOrder, (row, market) => {
    const order = toOrder(row, market);
    return { ...order, createdAt: orders.createdAt(order, order.createdAt) };
  });

  const toTriggers = each(PushedAlgo, (row, market) => {
    const trigger = readTrigger(session, row, market);
    return {
      ...trigger,
      order: { ...trigger.order, createdAt: orders.createdAt(trigger.order, row.createTime) },
    };
  });

  const toFills = each(PushedFill, (row, market) => toFill(row, market, causeOf(textAt(row.raw, "c"))));

  /** A liquidation's fill has another execution type than a trade's, so the size of the last fill decides. */
  function hasFill({ o }: Frame): boolean {
    return !isRecord(o) || o.x === "TRADE" || (o.x === "CALCULATED" && Decimal.parse(o.l)?.isZero() !== true);
  }

  function toLegs(frame: Frame): LegUpdate[] | undefined {
    const rows = read(PushedPositions, frame);
    if (!rows) return undefined;
    const updates: LegUpdate[] = [];
    for (const id of new Set(rows.map(({ symbol }) => symbol))) {
      const market = marketOf(id);
      if (!market) return undefined;
      const its = rows.filter((row) => row.symbol === id && isCurrent(`${id} ${row.positionSide}`, frame));
      for (const row of its) notePosition(session, row, market, toPosition(row, market, undefined));
      updates.push(...toLegUpdates(its, market, leverages.get(id)));
    }
    return updates;
  }

  /** A push has one wallet's balance and nothing else. The other wallet's is added as it was last seen. */
  function toBalances(frame: Frame, socketKind: MarketKind): Balance[] | undefined {
    const rows = read(PushedBalances, frame);
    const { wallets } = session;
    if (!rows || !wallets) return rows && [];
    // One family's socket may carry the other's events too, so a position in the frame knows better.
    const positions = decode(PushedPositions, frame);
    const told = isLeft(positions) ? undefined : markets.byId(positions.right[0]?.symbol ?? "")?.kind;
    const kind = told ?? socketKind;
    return rows.flatMap(({ a: currency, wb, raw }) => {
      const elsewhere = wallets[kind === "linear" ? "inverse" : "linear"].get(currency) ?? Decimal.ZERO;
      if ((!told && !elsewhere.isZero()) || !isCurrent(`${kind} ${currency}`, frame)) return [];
      wallets[kind].set(currency, wb);
      return {
        currency,
        total: wb.add(elsewhere),
        available: undefined,
        equity: undefined,
        unrealizedPnl: undefined,
        raw,
      };
    });
  }

  /** What a push lacks is read once the reads can show it, and no more often than that. */
  function account(sink: Sink<Balance[]>): Subscription {
    let cancel: (() => void) | undefined;
    let isDue = false;
    let isLive = false;
    const readSoon = (): void => {
      isDue = cancel !== undefined;
      cancel ??= clock.after(
        LATENESS.positionsMs,
        () => {
          cancel = undefined;
          if (isDue) readSoon();
          if (isLive) sink.live();
        },
        DETACHED,
      );
    };
    const translate: Translate<Balance> = (frame, kind) => {
      readSoon();
      return toBalances(frame, kind);
    };
    const subscription = watch("ACCOUNT_UPDATE", translate, {
      ...sink,
      live() {
        isLive = true;
        sink.live();
      },
      stale() {
        isLive = false;
        sink.stale();
      },
    });
    return {
      ...subscription,
      stop() {
        cancel?.();
        subscription.stop();
      },
    };
  }

  return {
    orders: (sink) => watch("ORDER_TRADE_UPDATE", toOrders, sink),
    watchTriggers: (sink) => watch("ALGO_UPDATE", toTriggers, sink),
    fills: (sink) => watch("ORDER_TRADE_UPDATE", (frame) => (hasFill(frame) ? toFills(frame) : []), sink),
    positions: (sink) => watch("ACCOUNT_UPDATE", toLegs, sink),
    account,
  };
}
