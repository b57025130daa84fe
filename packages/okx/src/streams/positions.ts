import { ExchangeError, type PositionSide } from "@perpkit/core";
import { codec, decode, isRecord, type LegUpdate, map, type Sink, type Topic } from "@perpkit/core/adapter";
import { legOn, SIDES, toPosition } from "../mappers/account.js";
import { PositionRow } from "../rows/account.js";
import { derivativeRows, type Separate } from "../rows/envelope.js";
import type { Session } from "../session.js";
import { knownMarket, readable } from "./rows.js";

/** A row that has changed or gone, with all that is now open in its instrument. */
interface Change {
  readonly instId: string;
  readonly sides: readonly PositionSide[];
  readonly open: readonly PositionRow[];
}

const FRAME = derivativeRows(codec.separately("instId", PositionRow));

const keyOf = ({ instId, mgnMode, posSide }: PositionRow): string => `${instId} ${mgnMode} ${posSide}`;

/** One leg can be two rows, and a snapshot leaves out what has closed, so the reader keeps the open rows. */
export const POSITIONS: Topic<Separate<Change>[]> = {
  name: "positions",
  kind: "events",
  reader() {
    const open = new Map<string, PositionRow>();
    /** What was open when a snapshot began, and has not been on its pages. */
    let unseen = new Map<string, PositionRow>();
    return (frame) =>
      map(decode(FRAME, frame, "A frame of positions"), (all) => {
        const { eventType, curPage, lastPage } = isRecord(frame) ? frame : ({} as Record<string, unknown>);
        const isSnapshot = eventType === "snapshot";
        if (isSnapshot && String(curPage) === "1") unseen = new Map(open);
        const errors = all.filter((row) => row instanceof ExchangeError);
        const rows = all.filter((row): row is PositionRow => !(row instanceof ExchangeError));
        // A row that cannot be read may be any of them.
        if (errors.length > 0) unseen.clear();
        for (const row of rows) {
          unseen.delete(keyOf(row));
          if (row.pos.isZero()) open.delete(keyOf(row));
          else open.set(keyOf(row), row);
        }
        const gone = isSnapshot && lastPage === true ? [...unseen.values()] : [];
        for (const row of gone) for (const table of [open, unseen]) table.delete(keyOf(row));
        const changes = [...rows, ...gone].map(({ instId, posSide }) => ({
          instId,
          // A one-way row speaks for both legs, so a flip also reports the old leg as flat.
          sides: posSide === "net" ? SIDES : [posSide],
          open: [...open.values()].filter((row) => row.instId === instId),
        }));
        return [...errors, ...changes];
      });
  },
};

export function toLegUpdates(
  session: Session,
  changes: Separate<Change>[],
  sink: Sink<LegUpdate[]>,
): LegUpdate[] {
  return readable(session, POSITIONS.name, changes, sink).flatMap(({ instId, sides, open }) => {
    const market = knownMarket(session, instId, sink);
    if (!market) return [];
    const positions = open.map((row) => toPosition(row, market));
    return sides.map((side) => {
      const position = legOn(side, positions, market);
      session.modes.note(market, side, position);
      return { symbol: market.symbol, side, position };
    });
  });
}
