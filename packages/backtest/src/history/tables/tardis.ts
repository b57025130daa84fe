import type { BookLevel, Decimal } from "@perpkit/core";
import { aboveZero, isVacant, sizeOf } from "../cells/numbers.js";
import { readFlag } from "../cells/trades.js";
import { Flaw, quote } from "../faults.js";
import type { BookRow } from "../rows.js";
import { columns, type Decoder, type Setup } from "./decoders.js";

/** How near to a settlement the last word on its rate must be, where nothing after it shows that it happened. */
const SETTLING_MS = 60_000;

function levelOf({ number, contract }: Setup, price = "", amount = ""): BookLevel {
  return {
    price: aboveZero(number(price, "price"), "price"),
    quantity: sizeOf(number(amount, "amount"), "amount", contract),
  };
}

/** Joins the rows of one message, as the book may be crossed halfway through it. */
export function levelsDecoder(setup: Setup): Decoder {
  const { arrival, snapshot, side, price } = columns(setup.layout, "arrival", "snapshot", "side", "price");
  let message: (BookRow & { bids: BookLevel[]; asks: BookLevel[] }) | undefined;
  let arrived: string | undefined;
  let wasSnapshot = false;
  const end = (): void => message && setup.out.add(message);
  return {
    end,
    row(cells, time) {
      const isSnapshot = readFlag(cells[snapshot] ?? "", "is_snapshot");
      const clears = isSnapshot && !wasSnapshot;
      if (!message || clears || cells[arrival] !== arrived) {
        end();
        message = { kind: "book", time, snapshot: clears, bids: [], asks: [] };
      }
      [arrived, wasSnapshot] = [cells[arrival], isSnapshot];
      const word = cells[side]?.trim().toLowerCase();
      if (word !== "bid" && word !== "ask")
        throw new Flaw(`the side ${quote(cells[side] ?? "")} is neither bid nor ask.`);
      (word === "bid" ? message.bids : message.asks).push(levelOf(setup, cells[price], cells[setup.size]));
    },
  };
}

export function depthDecoder(setup: Setup): Decoder {
  const { keys } = setup.layout;
  const sideReader = (side: string): ((cells: readonly string[]) => BookLevel[]) => {
    const pairs: [number, number][] = [];
    for (let level = 0; keys.includes(`${side}${level}price`); level++)
      pairs.push([keys.indexOf(`${side}${level}price`), keys.indexOf(`${side}${level}amount`)]);
    return (cells) =>
      pairs
        .filter(([price, amount]) => !isVacant(cells[price] ?? "") || !isVacant(cells[amount] ?? ""))
        .map(([price, amount]) => levelOf(setup, cells[price], cells[amount]));
  };
  const [bids, asks] = [sideReader("bids"), sideReader("asks")];
  return {
    row: (cells, time) =>
      setup.out.add({ kind: "book", time, snapshot: true, bids: bids(cells), asks: asks(cells) }),
  };
}

/** The ticker repeats the coming rate. It is paid once, as it last stood before it fell due. */
export function comingDecoder({ layout, number, out }: Setup, readTime: (cell: string) => number): Decoder {
  const column = columns(layout, "due", "rate");
  let due: number | undefined;
  let rate: Decimal | undefined;
  let [now, paid] = [0, 0];
  function settle(): void {
    if (due !== undefined && rate && due - now <= SETTLING_MS) {
      out.add({ kind: "funding", time: due, rate });
      paid = due;
    }
    [due, rate] = [undefined, undefined];
  }
  return {
    // A day's file ends just before the settlement at midnight, and the next begins just after it.
    end: settle,
    row(cells, time) {
      now = Math.max(now, time);
      const [dueCell = "", rateCell = ""] = [cells[column.due], cells[column.rate]];
      const next = isVacant(dueCell) ? due : readTime(dueCell);
      if (due !== undefined && (now >= due || (next ?? due) > due)) settle();
      if (next === undefined || next <= now || next <= paid) return;
      due = next;
      if (!isVacant(rateCell)) rate = number(rateCell, "funding rate");
    },
  };
}
