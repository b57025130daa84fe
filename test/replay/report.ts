import type { Plan } from "./plan.js";
import type { Outcome } from "./replay.js";

/** One strategy's outcomes with a column for each venue, and below them what went wrong. */
export function tabulate(
  title: string,
  { settle, quote }: Plan,
  outcomes: ReadonlyMap<string, Outcome | undefined>,
): string {
  const rows: [string, (outcome: Outcome) => unknown][] = [
    ["fills", ({ fills }) => fills],
    [`fees, ${settle}`, ({ fees }) => fees],
    [`PnL after fees, ${settle}`, ({ pnl }) => pnl],
    [`largest exposure, ${quote}`, ({ largestExposure }) => largestExposure],
    ["refused by a limit", ({ refusals }) => refusals],
    ["other errors", ({ errors }) => errors.length],
    ["audit", ({ findings }) => (findings.length === 0 ? "passed" : "FAILED")],
  ];
  const widths = [...outcomes.keys()].map((venue) => Math.max(venue.length + 1, 14));
  const line = (label: string, cells: string[]): string =>
    label.padEnd(22) + cells.map((cell, index) => ` ${cell}`.padStart(widths[index] ?? 0)).join("");
  const notes = [...outcomes].flatMap(([venue, outcome]) => {
    if (!outcome) return [`${venue} has no market of this kind.`];
    const first = outcome.errors.slice(0, 1).map((error) => `the first error was ${error}`);
    return [...outcome.findings, ...first].map((note) => `${venue}: ${note}`);
  });
  return [
    line(title, [...outcomes.keys()]),
    ...rows.map(([label, cell]) =>
      line(
        label,
        [...outcomes.values()].map((each) => (each ? String(cell(each)) : "-")),
      ),
    ),
    ...notes,
  ].join("\n");
}
