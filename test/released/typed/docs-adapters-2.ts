import type { Decimal, OrderStatus, Side } from "perpkit";
import { type Codec, codec, type Endpoint, type Row } from "perpkit/adapter";

interface OrderRow extends Row {
  readonly id: string;
  readonly market: string;
  readonly side: Side;
  readonly state: OrderStatus;
  readonly size: Decimal;
  readonly price: Decimal | undefined;
  readonly created: number;
}

const OrderRow: Codec<OrderRow> = codec.row({
  id: codec.id,
  market: codec.id,
  side: codec.oneOf({ B: "buy", S: "sell" }),
  state: codec.lookup({ LIVE: "open", DONE: "filled", DEAD: "canceled" }, "unknown"),
  size: codec.size,
  price: codec.positiveOrAbsent,
  created: codec.time,
});

export const listOrders: Endpoint<{ market?: string }, OrderRow[]> = {
  method: "GET",
  path: "/orders",
  signed: true,
  effect: "read",
  bucket: { name: "orders", limit: 10, windowMs: 1000, scope: "account" },
  reply: codec.field("data", codec.list(OrderRow)),
};
