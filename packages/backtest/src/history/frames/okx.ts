import { okxSizing } from "../contracts.js";
import { Flaw } from "../faults.js";
import { bookRow, type Dialect } from "./values.js";

export const OKX: Dialect = {
  format: "OKX book changes",
  kinds: ["book"],
  owns: (frame) => "instId" in frame && "action" in frame,
  marketOf: ({ instId }) => instId,
  timeOf: ({ ts }) => ts,
  sizing: okxSizing,
  decoder({ out, pass, contract }) {
    pass.notes.assume("OKX's books have no sequence numbers, so a missing change cannot be noticed.");
    return {
      frame({ action, ts, bids = [], asks = [] }) {
        if (action !== "snapshot" && action !== "update")
          throw new Flaw('the action is neither "snapshot" nor "update".');
        out.add(bookRow(ts, action === "snapshot", [bids, asks], contract));
      },
    };
  },
};
