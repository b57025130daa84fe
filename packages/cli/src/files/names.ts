import { basename, dirname, join } from "node:path";

/** Such as `bybit-BTC-USDT-USDT`. A venue's text cannot lead out of the folder. */
export function stemOf(venue: string, symbol: string): string {
  return `${venue}-${symbol}`.replace(/[^\p{L}\p{N}]+/gu, "-");
}

/** A hidden file that belongs to another. */
export function beside(path: string, ending: string): string {
  return join(dirname(path), `.${basename(path)}.${ending}`);
}
