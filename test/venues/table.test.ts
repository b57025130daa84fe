// docs/capabilities.md is written from the code: npm run capabilities

import { createSimulator } from "perpkit/simulator";
import { expect, it } from "vitest";
import { open, type VenueName } from "../support.js";

const INTRODUCTION = `# What each venue can do

\`exchange.capabilities\` has these values. A call that needs something a venue lacks fails as \`unsupported\`, so a strategy can check before it trades. Each venue's page explains its own, and says what changes with the brand or the environment. \`backtest\` has those of \`paper\`, less whatever its history cannot supply.

\`npm run capabilities\` writes this page from the code.
`;

const HOUR_MS = 3_600_000;

function spelled(name: string, value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.join(" ") || "none";
  if (value === undefined) return name.endsWith("Ms") ? "no known limit" : "no";
  if (typeof value !== "number" || !name.endsWith("Ms")) return String(value);
  return value < 48 * HOUR_MS ? `${value / HOUR_MS} hours` : `${value / 24 / HOUR_MS} days`;
}

/** With `streams.ticker` and the like as names of their own. */
function flattened(capabilities: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(capabilities).flatMap(([name, value]) =>
      typeof value === "object" && !Array.isArray(value)
        ? Object.entries(value).map(([part, each]) => [`${name}.${part}`, each])
        : [[name, value]],
    ),
  );
}

it("has every capability of every venue in one table", async () => {
  const venues = [...createSimulator().venues, "paper"] as VenueName[];
  const columns: Record<string, unknown>[] = [];
  for (const venue of venues) columns.push(flattened((await open(venue)).exchange.capabilities));
  const names = [...new Set(columns.flatMap(Object.keys))];
  const lines = [
    `| | ${venues.map((venue) => `[\`${venue}\`](venues/${venue}.md)`).join(" | ")} |`,
    `|---|${"---|".repeat(venues.length)}`,
    ...names.map(
      (name) => `| \`${name}\` | ${columns.map((each) => spelled(name, each[name])).join(" | ")} |`,
    ),
  ];
  await expect(`${INTRODUCTION}\n${lines.join("\n")}\n`).toMatchFileSnapshot("../../docs/capabilities.md");
});
