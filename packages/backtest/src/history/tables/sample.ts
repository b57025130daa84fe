import { fault } from "../faults.js";
import { NoRows } from "../file.js";
import { scan } from "../input/blocks.js";
import { own, type Text } from "../input/text.js";
import { isSameMarket, marketFilter, marketKey, severalMarkets } from "../markets.js";
import { pairInName } from "../names.js";
import { columnOf } from "./layout.js";
import type { Evidence, Sampled } from "./style.js";
import { rowFilter, type Table } from "./table.js";

const SAMPLE_ROWS = 40;

/** Bounds the search for a second time, which is what shows the order of the rows. */
const MAX_SAMPLE_ROWS = 5000;

/** The market whose rows are to be read, as the table spells it. */
async function findMarket(text: Text, table: Table, symbol: string | undefined): Promise<string | undefined> {
  const column = columnOf(table.layout, "symbol");
  if (column < 0) return undefined;
  const isRow = rowFilter(table, columnOf(table.layout, "time"));
  const inName = pairInName(text.name);
  const others = new Map<string, string>();
  let found: string | undefined;
  let previous = "";
  await scan(text, table.syntax(), (cells, line) => {
    const spelling = cells[column] ?? "";
    if (spelling === previous || !isRow(cells, line) || spelling.trim() === "") return true;
    previous = own(spelling);
    // A file that is named after its first market is not searched to its end for another.
    const isOnlyOne = others.size === 0 && inName !== undefined && isSameMarket(spelling, inName);
    if (symbol === undefined || isOnlyOne || isSameMarket(spelling, symbol)) found = previous;
    else if (others.size < 1000) others.set(marketKey(spelling), previous);
    return found === undefined;
  });
  if (found === undefined && others.size > 1) throw fault(text.name, severalMarkets(others.values(), symbol));
  return found ?? [...others.values()][0];
}

/** Tells the wanted market's rows from every other line. */
export function wantedRows(
  table: Table,
  market: string | undefined,
  symbol: string | undefined,
  onTotals?: () => void,
): (cells: readonly string[], line: number) => boolean {
  const isRow = rowFilter(table, columnOf(table.layout, "time"), onTotals);
  if (market === undefined) return isRow;
  const [column, isOurs] = [columnOf(table.layout, "symbol"), marketFilter(market, symbol)];
  return (cells, line) => isRow(cells, line) && isOurs(cells[column] ?? "");
}

export async function sampleTable(
  text: Text,
  table: Table,
  symbol: string | undefined,
): Promise<Evidence & { readonly market: string | undefined }> {
  const market = await findMarket(text, table, symbol);
  const isWanted = wantedRows(table, market, symbol);
  const syntax = table.syntax();
  const search: Evidence["search"] = (visit) =>
    scan(text, syntax, (cells, line) => !isWanted(cells, line) || visit(cells, line));

  const time = columnOf(table.layout, "time");
  const rows: Sampled[] = [];
  let steps = 0;
  await search((cells, line) => {
    if (cells[time] !== rows.at(-1)?.cells[time]) steps++;
    rows.push({ cells: [...cells], line });
    return rows.length < (steps > 5 ? SAMPLE_ROWS : MAX_SAMPLE_ROWS);
  });
  const [first, ...others] = rows;
  if (!first) throw new NoRows();
  return { market, sample: [first, ...others], place: syntax.place, search };
}
