import { Decimal, type Exchange } from "perpkit";

export const FAST = 10;
export const SLOW = 30;

/** Holds one coin while the mean of the last 10 closes is above that of the last 30, and sells at the end. */
export async function crossAverages(exchange: Exchange, symbol: string): Promise<void> {
  const closes: Decimal[] = [];
  let [fast, slow, isLong] = [Decimal.ZERO, Decimal.ZERO, false];
  for await (const { close } of exchange.watchCandles(symbol, { interval: "5m", closed: true })) {
    closes.push(close);
    fast = fast.add(close).sub(closes.at(-FAST - 1) ?? Decimal.ZERO);
    slow = slow.add(close).sub((closes.length > SLOW && closes.shift()) || Decimal.ZERO);
    if (closes.length < SLOW || fast.mul(SLOW / FAST).cmp(slow) !== (isLong ? -1 : 1)) continue;
    await exchange.placeOrder({ symbol, side: isLong ? "sell" : "buy", type: "market", quantity: 1 });
    isLong = !isLong;
  }
  await exchange.moveToPosition(symbol, 0);
}
