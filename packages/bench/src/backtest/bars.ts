import { closeSync, openSync, writeSync } from "node:fs";

const START = Date.UTC(2025, 0, 1);
const STEP_MS = 300_000;
/** Prices are counted in ticks of 0.1, and stray a fifth from this at most. */
const MIDDLE = 1_000_000;

/** Writes a seeded random walk as five-minute klines, in Binance's columns and with its digits. */
export function writeBars(path: string, count: number): void {
  let state = 1;
  const random = (below: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  const file = openSync(path, "w");
  let lines = [
    "open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume,taker_buy_quote_volume,ignore",
  ];
  for (let index = 0, close = MIDDLE; index < count; index++) {
    const [time, open, move] = [START + index * STEP_MS, close, random(4001) - 2000];
    close += Math.abs(close + move - MIDDLE) > MIDDLE / 5 ? -move : move;
    const ticks = [open, Math.max(open, close) + random(600), Math.min(open, close) - random(600), close];
    const prices = ticks.map((price) => `${Math.floor(price / 10)}.${price % 10}0`);
    const [volume, worth] = [
      `${random(900)}.${100 + random(900)}`,
      `${random(9e7)}.${10_000 + random(90_000)}`,
    ];
    lines.push([time, ...prices, volume, time + STEP_MS - 1, worth, random(9000), volume, worth, 0].join());
    if (lines.length < 10_000 && index < count - 1) continue;
    writeSync(file, `${lines.join("\n")}\n`);
    lines = [];
  }
  closeSync(file);
}
