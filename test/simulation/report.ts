import type { Totals } from "./run.js";

const MOST_BREACHES_SHOWN = 20;

function listCounts(counts: Record<string, number>): string {
  const sorted = Object.entries(counts).sort(([, a], [, b]) => b - a);
  return sorted.map(([name, count]) => `${name} ${count}`).join(", ") || "none";
}

export function countBreaches({ breaches }: Totals): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { kind } of breaches) counts[kind] = (counts[kind] ?? 0) + 1;
  return counts;
}

export function describeBreaches(totals: Totals, only?: readonly string[]): string {
  const counts = Object.entries(countBreaches(totals)).filter(([kind]) => only?.includes(kind) ?? true);
  return listCounts(Object.fromEntries(counts));
}

export function describeRun(totals: Totals): string[] {
  const { steps, requests, faults, digest, outcomes, judged, excuses, breaches } = totals;
  const row = (label: string, ...cells: (string | number)[]): string =>
    `  ${label.padEnd(18)}${cells.map((cell) => String(cell).padStart(10)).join("")}`;
  return [
    `  ${steps} steps, ${requests} requests, ${faults} faults, digest ${digest}`,
    "  Outcomes",
    ...Object.keys(outcomes)
      .sort()
      .map((name) => `${row(`  ${name}`)}${listCounts(outcomes[name]!)}`),
    `${row("Answers", "judged", "strictly", "excused")}   (strictly: with no excuse to be had)`,
    ...Object.entries(judged).map(([name, { all, strictly, excused }]) =>
      row(`  ${name}`, all, strictly, excused),
    ),
    "  Excuses",
    ...Object.keys(excuses)
      .sort()
      .map((rule) => `${String(excuses[rule]).padStart(9)} ${rule}`),
    `  Breaches: ${describeBreaches(totals)}`,
    ...breaches
      .slice(0, MOST_BREACHES_SHOWN)
      .map(({ episode, kind, detail }) => `    --episode ${episode}: ${kind}: ${detail}`),
  ];
}
