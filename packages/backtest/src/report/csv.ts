import type { BacktestReport, ReportFill } from "./report.js";

/** A spreadsheet runs a cell that starts so, even after blanks, and in East Asian locales in full width too. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]|^[\t\r\n']/u;

/** Digits that a spreadsheet would change: more than it holds, leading zeros, or what reads as an exponent. */
const LOSSY_NUMBER = /^(?:\d{12,}|0\d+|\d+e[+-]?\d+)$/i;

const COLUMNS: Readonly<Record<string, (fill: ReportFill) => string>> = {
  time: ({ time }) => new Date(time).toISOString(),
  symbol: ({ symbol }) => text(symbol),
  side: ({ side }) => side,
  price: ({ price }) => String(price),
  quantity: ({ quantity }) => String(quantity),
  closed: ({ closed }) => String(closed),
  pnl: ({ pnl }) => String(pnl),
  fee: ({ fee }) => String(fee),
  currency: ({ feeCurrency }) => text(feeCurrency),
  liquidity: ({ liquidity }) => liquidity,
  cause: ({ cause }) => cause ?? "",
  id: ({ id }) => text(id),
  orderId: ({ orderId }) => text(orderId),
  clientOrderId: ({ clientOrderId }) => text(clientOrderId ?? ""),
};

/**
 * A report's fills as CSV, with a header. Text that a spreadsheet would run as a formula or round as a
 * number has an apostrophe put before it, as has text that starts with one.
 */
export function fillsCsv(report: Pick<BacktestReport, "fills">): string {
  const cells = Object.values(COLUMNS);
  const rows = report.fills.map((fill) => cells.map((cell) => cell(fill)).join(","));
  return `${[Object.keys(COLUMNS).join(","), ...rows].join("\r\n")}\r\n`;
}

function text(value: string): string {
  const marked = FORMULA.test(value) || LOSSY_NUMBER.test(value) ? `'${value}` : value;
  // A spreadsheet that splits at semicolons or tabs ignores quotes that open in the middle of its cell.
  const inert = marked.replace(/([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
