// The report for a terminal.

import { cautions, type Figure, figureGroups, period } from "./figures.js";
import { amount, digits, price, printable, signed } from "./format.js";
import type { BacktestReport } from "./report.js";

const WIDTH = 80;
const GUTTER = "    ";

/** Characters that a terminal gives two columns. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f000}-\u{3ffff}]/gu;

/** Plain text within 80 columns, with no line break at its end. */
export function reportSummary(report: BacktestReport): string {
  const { currency, markets, positions } = report;
  const [result = [], risk = [], trading = []] = figureGroups(report).map(({ figures }) => column(figures));
  const byMarket = markets.map(
    ({ symbol, netPnl, roundTripCount }) =>
      `${symbol}: ${signed(amount(netPnl, currency))} ${currency}, round trips: ${digits(roundTripCount)}`,
  );
  const open = positions.map(({ symbol, side, quantity, entryPrice }) => {
    const [base, quote, settle] = symbol.split(/[/:]|-\d+$/);
    return `${symbol}: ${side} ${digits(quantity)} ${settle === base ? quote : base} from ${price(entryPrice)} ${quote}`;
  });
  const blocks = [
    wrap(`Backtest of ${markets.map(({ symbol }) => symbol).join(", ")}`).concat(wrap(period(report))),
    beside(result, risk),
    trading.flatMap((line) => (widthOf(line) > WIDTH ? wrap(line) : line)),
    ["Figures are rounded for reading. With --json, they have every digit."],
    list("By market", markets.length > 1 ? byMarket : []),
    list("Still open", open),
    list("Assumptions", report.assumptions),
    list("Warnings", cautions(report)),
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function widthOf(text: string): number {
  return text.replace(WIDE, "..").length;
}

/** Lines of one width, with the labels on the left and the values on the right. */
function column(figures: readonly Figure[]): string[] {
  const width = Math.max(...figures.map(([label, value]) => label.length + 2 + widthOf(value)));
  return figures.map(([label, value]) => label.padEnd(width - widthOf(value)) + printable(value));
}

/** Two columns of one height side by side or, if they are too wide, one under the other. */
function beside(left: readonly string[], right: readonly string[]): string[] {
  const lines = left.map((line, index) => line + GUTTER + right[index]);
  if (lines.every((line) => widthOf(line) <= WIDTH)) return lines;
  return [...left, "", ...right].flatMap((line) => (widthOf(line) > WIDTH ? wrap(line) : line));
}

function list(title: string, items: readonly string[]): string[] {
  return items.length === 0 ? [] : [title, ...items.flatMap((item) => wrap(item, "- "))];
}

/** Breaks text between words, and within one that is longer than a line, such as a path. */
function wrap(text: string, bullet: string = ""): string[] {
  const room = WIDTH - bullet.length;
  const lines: string[] = [];
  let line = "";
  for (const word of printable(text).split(/ +/)) {
    if (line && widthOf(`${line} ${word}`) > room) {
      lines.push(line);
      line = "";
    } else if (line) line += " ";
    for (const character of word) {
      if (widthOf(line + character) > room) {
        lines.push(line);
        line = "";
      }
      line += character;
    }
  }
  return [...lines, line].map((each, index) => (index === 0 ? bullet : " ".repeat(bullet.length)) + each);
}
