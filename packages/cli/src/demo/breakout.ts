// A breakout strategy: long after a close above the recent highs, and short after one below the recent lows.

import type { Candle, Strategy } from "@perpkit/connect";

export const breakout: Strategy = async (exchange, { signal, params }) => {
  const { symbol = "BTC/USDT:USDT", size = "0.5", hours = "48" } = params;
  const recent: Candle[] = [];
  for await (const candle of exchange.watchCandles(symbol, { interval: "1h", closed: true, signal })) {
    if (recent.length === Number(hours)) {
      if (recent.every(({ high }) => candle.close.gt(high))) await exchange.moveToPosition(symbol, size);
      if (recent.every(({ low }) => candle.close.lt(low))) await exchange.moveToPosition(symbol, `-${size}`);
      recent.shift();
    }
    recent.push(candle);
  }
  await exchange.moveToPosition(symbol, 0);
};
