import { Decimal } from "@perpkit/connect";
import { type Line, plain, type Span, toned } from "./text.js";

/** An absent value shows as a dash. */
export type Cell = Span | Decimal | undefined;

/** A heading, and how to get its cell from a row. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => Cell];

/** Lays rows out in columns. A column of Decimals is aligned on the right and on the point, and never rounded. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): Line[] {
  const laidOut = columns.map(([heading, cell]) => layOut(heading, rows.map(cell)));
  return Array.from({ length: rows.length + 1 }, (_, index) =>
    laidOut.flatMap((column) => [...(column[index] ?? []), "  "]),
  );
}

function layOut(heading: string, cells: readonly Cell[]): Span[][] {
  const numbers = cells.filter((cell) => cell instanceof Decimal);
  const places = numbers.reduce((most, number) => Math.max(most, number.places()), 0);
  const spans = [
    toned("strong", heading),
    ...cells.map((cell) => (cell instanceof Decimal ? withPlaces(cell, places) : (cell ?? "-"))),
  ];
  const width = spans.reduce((most: number, span) => Math.max(most, plain(span).length), 0);
  return spans.map((span) => {
    const gap = " ".repeat(width - plain(span).length);
    return numbers.length > 0 ? [gap, span] : [span, gap];
  });
}

/** Pads a number with zeros to at least some decimal places. */
export function withPlaces(number: Decimal, places: number): string {
  const missing = places - number.places();
  return missing <= 0 ? String(number) : `${number}${number.places() === 0 ? "." : ""}${"0".repeat(missing)}`;
}
