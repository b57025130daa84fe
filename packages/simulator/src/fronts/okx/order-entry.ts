// Orders over the private socket.

import { decline, jsonReply, type Responder, WireError, type WireReply } from "../../wire/front.js";
import { type Fields, isFields, Params } from "../../wire/params.js";
import { checkWritable } from "./auth.js";
import { type Okx, readLabel } from "./context.js";
import { marketWithCode } from "./instruments.js";
import { WITHOUT_IDS } from "./order-rows.js";
import { failure, type Outcome, type Routes } from "./routes.js";

/** The endpoint behind each `op`. */
export const OPERATIONS: ReadonlyMap<string, string> = new Map([
  ["order", "POST /trade/order"],
  ["amend-order", "POST /trade/amend-order"],
  ["cancel-order", "POST /trade/cancel-order"],
  ["batch-orders", "POST /trade/batch-orders"],
  ["batch-amend-orders", "POST /trade/amend-batch-orders"],
  ["batch-cancel-orders", "POST /trade/cancel-batch-orders"],
]);

const FRAME_RULES = { codeFor: () => 60033 };

/** An item's own `instId` is ignored. */
function withInstrument({ engine, catalog }: Okx, item: Fields): Fields {
  const code = new Params(item, FRAME_RULES).integer("instIdCode");
  if (code === undefined) return decline(50014, "instIdCode is required");
  return { ...item, instId: catalog.name(marketWithCode(engine, code)?.symbol) || String(code) };
}

export function orderResponder(
  okx: Okx,
  routes: Routes,
  op: string,
  frame: Fields,
  isLoggedIn: boolean,
): Responder {
  const key = OPERATIONS.get(op) ?? "";
  const reply = ({ reason, ...outcome }: Outcome): WireReply => ({
    ...jsonReply(JSON.stringify({ id: typeof frame.id === "string" ? frame.id : "", op, ...outcome })),
    reason,
  });
  const refusal = (code: number): WireReply => reply(failure(new WireError(code, "", op)));

  function admit(): unknown {
    if (!isLoggedIn) decline(60011, "the socket has not logged in");
    if (readLabel(new Params(frame, FRAME_RULES), "id") === undefined) decline(60033, "id is required");
    checkWritable(okx);
    const { args } = frame;
    if (!Array.isArray(args) || !args.every(isFields) || (args.length !== 1 && !routes.takesList(key)))
      return decline(60013, "args must hold the orders");
    const items = args.map((item) => withInstrument(okx, item));
    return routes.takesList(key) ? items : items[0];
  }

  return {
    venue: "okx",
    handle: () =>
      okx.limiter.isBanned("okx") ? refusal(50011) : reply(routes.run(key, admit, frame.expTime)),
    withoutIds: WITHOUT_IDS,
    throttled: () => refusal(50011),
    broken: () => refusal(64007),
  };
}
