// What the clients that speak V5 in its own terms have in common.

import { createHmac } from "node:crypto";
import { API_SECRET, entryAt, LISTED_ORDERS, MARKET_ID, ORDER, times } from "../scenario.js";
import { checkAck, checkEntries } from "./checks.js";

export interface Placed {
  readonly result: { readonly orderId: string };
}

export interface Listed {
  readonly result: { readonly list: readonly Record<"orderId" | "side" | "price" | "qty", string>[] };
}

interface NewOrder {
  readonly category: "linear";
  readonly symbol: string;
  readonly side: "Buy";
  readonly orderType: "Limit";
  readonly qty: string;
  readonly price: string;
}

export function newOrder(): NewOrder {
  const { quantity, price } = ORDER;
  return { category: "linear", symbol: MARKET_ID, side: "Buy", orderType: "Limit", qty: quantity, price };
}

export function sign(message: string): string {
  return createHmac("sha256", API_SECRET).update(message).digest("hex");
}

export function checkPlaced({ result }: Placed): void {
  checkAck(result.orderId);
}

export function checkListed({ result }: Listed): void {
  const rows = result.list.map(({ orderId, side, price, qty }) => ({
    id: orderId,
    side,
    price,
    quantity: qty,
  }));
  checkEntries(rows, times(LISTED_ORDERS, entryAt));
}
