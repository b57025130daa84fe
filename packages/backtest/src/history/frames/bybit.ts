import { isRecord } from "@perpkit/core/adapter";
import { readSide } from "../cells/trades.js";
import { Flaw } from "../faults.js";
import { cellOf } from "../input/json.js";
import { bookRow, breakBook, type Dialect, type Frame, tradeRow, wholeOf } from "./values.js";

function depthOf({ topic }: Frame): number {
  return Number(/^orderbook\.(\d+)\./.exec(cellOf(topic))?.[1] ?? 0);
}

export const BYBIT: Dialect = {
  format: "Bybit V5 frames",
  kinds: ["book", "trade"],
  owns: ({ topic }) => /^(?:orderbook|publicTrade)\./.test(cellOf(topic)),
  marketOf: ({ topic }) => cellOf(topic).split(".").at(-1),
  timeOf: ({ ts }) => ts,
  sizing: () => "units",
  decoder({ out, pass, contract, sample }) {
    // A recorder may follow several depths at once, and each has a sequence of its own.
    let depth = Math.max(...sample.map(depthOf));
    let last: number | undefined;
    let isNew = true;

    function book(frame: Frame, data: Frame): void {
      const isSnapshot = frame.type === "snapshot";
      if (!isSnapshot && frame.type !== "delta")
        throw new Flaw('the type is neither "snapshot" nor "delta".');
      const row = bookRow(frame.ts, isSnapshot, [data.b, data.a], contract);
      const number = wholeOf(data.u, "update id u");
      if (isNew) [last, isNew] = [pass.sequence, false];
      if (isSnapshot || number - 1 === last) {
        last = number;
        out.add(row);
      } else if (last === undefined)
        out.warn(
          "book changes without a snapshot",
          "the book change has no snapshot to apply to, and is left out.",
        );
      else if (number === last)
        out.warn("repeated rows", `book change ${number} is repeated, and counts once.`);
      else {
        breakBook(out, row.time, `u goes from ${last} to ${number}`);
        last = undefined;
      }
    }

    return {
      frame(frame) {
        const { data } = frame;
        const own = depthOf(frame);
        depth ||= own;
        if (own > 0) {
          if (!isRecord(data)) throw new Flaw("the frame has no data.");
          if (own === depth) book(frame, data);
          else
            pass.notes.assume(
              `The book is the one of ${depth} levels, and those of other depths are passed over.`,
            );
          return;
        }
        if (!Array.isArray(data) || !data.every(isRecord)) throw new Flaw("the frame has no list of trades.");
        for (const { T, i, p, v, S } of data)
          out.add(tradeRow({ time: T, id: i, price: p, quantity: v }, readSide(cellOf(S)), contract));
      },
      end() {
        pass.sequence = last;
      },
    };
  },
};
