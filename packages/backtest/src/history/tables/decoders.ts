import { Decimal } from "@perpkit/core";
import { aboveZero, isVacant, type ReadNumber, sizeOf } from "../cells/numbers.js";
import { flagOf, readFlag, readId, readSide } from "../cells/trades.js";
import { Flaw } from "../faults.js";
import type { InOrder } from "../in-order.js";
import type { CandleRow } from "../rows.js";
import { columnOf, type Layout, type Role } from "./layout.js";
import { rateUnit } from "./titles.js";

/** Turns a table's rows, oldest first, into history. */
export interface Decoder {
  row(cells: readonly string[], time: number): void;
  end?(): void;
}

export interface Setup {
  readonly layout: Layout;
  readonly number: ReadNumber;
  /** The column of the volume or quantity, or -1. */
  readonly size: number;
  readonly contract: Decimal | undefined;
  readonly out: InOrder;
}

export function columns<Name extends Role>(layout: Layout, ...roles: Name[]): Record<Name, number> {
  return Object.fromEntries(roles.map((role) => [role, columnOf(layout, role)])) as Record<Name, number>;
}

function checkRange({ open, high, low, close }: CandleRow): void {
  const rose = open.cmp(close) <= 0;
  const top = rose ? close : open;
  const bottom = rose ? open : close;
  if (high.cmp(top) >= 0 && low.cmp(bottom) <= 0) return;
  if (high.lt(low)) throw new Flaw(`the high ${high} is below the low ${low}.`);
  if (high.lt(top)) throw new Flaw(`the high ${high} is below the ${rose ? "close" : "open"} ${top}.`);
  throw new Flaw(`the low ${low} is above the ${rose ? "open" : "close"} ${bottom}.`);
}

export function candleDecoder({ layout, number, size, contract, out }: Setup, isMark: boolean): Decoder {
  const { open, high, low, close, closed } = columns(layout, "open", "high", "low", "close", "closed");
  function volumeOf(cell: string): Decimal {
    if (!isVacant(cell)) return sizeOf(number(cell, "volume"), "volume", contract);
    if (!isMark) out.warn("candles without a volume", "the candle has no volume, so it is 0.");
    return Decimal.ZERO;
  }
  return {
    row(cells, time) {
      const opening = cells[open] ?? "";
      if (isVacant(opening) && [high, low, close].every((column) => isVacant(cells[column] ?? "")))
        return out.warn("candles without prices", "the candle has no prices, and is left out.");
      const row: CandleRow = {
        kind: "candle",
        time,
        open: number(opening, "open"),
        high: number(cells[high] ?? "", "high"),
        low: aboveZero(number(cells[low] ?? "", "low"), "low"),
        close: number(cells[close] ?? "", "close"),
        volume: size < 0 ? Decimal.ZERO : volumeOf(cells[size] ?? ""),
      };
      checkRange(row);
      out.add(closed >= 0 && flagOf(cells[closed] ?? "") === false ? { ...row, closed: false } : row);
    },
  };
}

export function tradeDecoder({ layout, number, size, contract, out }: Setup): Decoder {
  const { price, side, maker, id } = columns(layout, "price", "side", "maker", "id");
  const sideOf = (cells: readonly string[]): "buy" | "sell" => {
    if (side >= 0) return readSide(cells[side] ?? "");
    return readFlag(cells[maker] ?? "", "is_buyer_maker") ? "sell" : "buy";
  };
  return {
    row(cells, time) {
      const quantity = sizeOf(number(cells[size] ?? "", "quantity"), "quantity", contract);
      if (quantity.isZero()) return out.warn("trades of no size", "the trade has no size, and is left out.");
      if (side >= 0 && cells[side] === "unknown")
        return out.warn("trades without a side", "the trade's side is unknown, and it is left out.");
      out.add({
        kind: "trade",
        time,
        id: id < 0 ? undefined : readId(cells[id] ?? ""),
        side: sideOf(cells),
        price: aboveZero(number(cells[price] ?? "", "price"), "price"),
        quantity,
      });
    },
  };
}

/** Venues cap a settlement's rate at a few percent, and it is mostly near a hundredth of one. */
const HIGHEST_RATE = "0.04";
const HIGH_RATE = "0.003";
const RATES_TO_TELL = 20;
const UNIT_ADVICE =
  'A rate is a fraction, such as 0.0001. If these are not, name the column "rate (%)" or "rate (bps)".';

export function fundingDecoder({ layout, number, out }: Setup, column: number): Decoder {
  const unit = rateUnit(layout.titles[column]);
  let [count, high] = [0, 0];
  function doubtUnit(): void {
    if (count > 2 && 2 * high > count)
      out.warn("doubtful units", `most rates up to here are over 0.3% a settlement. ${UNIT_ADVICE}`);
  }
  return {
    row(cells, time) {
      const cell = cells[column] ?? "";
      const written = number(cell, "rate");
      const rate = unit && !cell.includes("%") ? written.mul(unit.size) : written;
      const size = rate.abs();
      if (size.gte(Decimal.ONE))
        throw new Flaw(`the rate ${rate} is a whole position's value or more. ${UNIT_ADVICE}`);
      if (size.gt(HIGHEST_RATE))
        out.warn("doubtful rates", `the rate ${rate} is ${rate.mul(100)}% a settlement. ${UNIT_ADVICE}`);
      if (size.gt(HIGH_RATE)) high++;
      if (++count === RATES_TO_TELL) doubtUnit();
      out.add({ kind: "funding", time, rate });
    },
    end() {
      if (count < RATES_TO_TELL) doubtUnit();
    },
  };
}
