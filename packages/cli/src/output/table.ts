import { Decimal } from "@perpkit/connect";
import { type Line, plain, type Span, toned, whole } from "./text.js";
import { WIDTH, widthOf, wrap } from "./wrap.js";

const GUTTER = "  ";

/** A number with its own unit, for a column whose rows count different things. */
export interface Amount {
  readonly value: Decimal;
  readonly unit: string;
}

/** An absent value shows as a dash. */
export type Cell = Span | Decimal | Amount | undefined;

/** A heading, and how to get its cell from a row. */
export type Column<Row> = readonly [heading: string, cell: (row: Row) => Cell];

export function amount(value: Decimal | undefined, unit: string): Amount | undefined {
  return value && { value, unit };
}

/**
 * Lays rows out in columns, with numbers on the right and never rounded. The columns that do not fit, counted
 * from the last, go under each row with their headings.
 */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): Line[] {
  const fitting: Span[][][] = [];
  let width = -GUTTER.length;
  for (const [heading, cell] of columns) {
    const column = layOut(heading, rows.map(cell));
    width += GUTTER.length + widthOf(column[0] ?? []);
    if (width > WIDTH && fitting.length > 0) break;
    fitting.push(column);
  }
  const lineAt = (index: number): Line => fitting.flatMap((column) => [...(column[index] ?? []), GUTTER]);
  const rest = columns.slice(fitting.length);
  return [lineAt(0), ...rows.flatMap((row, index) => [lineAt(index + 1), ...details(row, rest)])];
}

function details<Row>(row: Row, columns: readonly Column<Row>[]): Line[] {
  const spans = columns.flatMap(([heading, read]) => {
    const cell = read(row);
    const value = cell instanceof Decimal || isAmount(cell) ? textOf(cell, 0) : plain(cell ?? "");
    if (value === "") return [];
    const label = heading && `${heading}: `;
    const fits = widthOf(GUTTER + label + value) <= WIDTH;
    return fits ? [GUTTER, whole(label, "faint"), whole(value)] : [GUTTER, label, value];
  });
  return spans.length > 0 ? wrap(spans, WIDTH, GUTTER) : [];
}

function layOut(heading: string, cells: readonly Cell[]): Span[][] {
  const numbers = cells.filter((cell) => cell instanceof Decimal);
  const amounts = cells.filter(isAmount);
  const places = numbers.reduce((most, number) => Math.max(most, number.places()), 0);
  const unitWidth = amounts.reduce((most, { unit }) => Math.max(most, widthOf(unit)), 0);
  const spanOf = (cell: Cell): Span => {
    if (isAmount(cell)) return textOf(cell, 0) + " ".repeat(unitWidth - widthOf(cell.unit));
    return cell instanceof Decimal ? textOf(cell, places) : (cell ?? "-");
  };
  const spans = [toned("strong", heading), ...cells.map(spanOf)];
  const width = spans.reduce((most: number, span) => Math.max(most, widthOf(span)), 0);
  return spans.map((span) => {
    const gap = " ".repeat(width - widthOf(span));
    return numbers.length + amounts.length > 0 ? [gap, span] : [span, gap];
  });
}

function isAmount(cell: Cell): cell is Amount {
  return typeof cell === "object" && "unit" in cell;
}

function textOf(cell: Decimal | Amount, places: number): string {
  return isAmount(cell) ? `${cell.value} ${cell.unit}` : withPlaces(cell, places);
}

/** Pads a number with zeros to at least some decimal places. */
export function withPlaces(number: Decimal, places: number): string {
  const missing = places - number.places();
  return missing <= 0 ? String(number) : `${number}${number.places() === 0 ? "." : ""}${"0".repeat(missing)}`;
}
