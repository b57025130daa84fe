import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { loadConfig } from "../load-config.js";

test.each([
  ["# risk:\n  maxOrderValue: 25", ':5: balances.maxOrderValue is not a currency. It belongs under "risk".'],
  ["  tickMs: 500", ":4: balances.tickMs is not a currency. It belongs at the top level."],
])("a setting that has slipped under balances is refused: %j", async (lines, message) => {
  const file = join(mkdtempSync(join(inject("scratch"), "sections-")), "paper.yaml");
  writeFileSync(file, `venue: paper\nbalances:\n  USDT: 100\n${lines}`);
  await expect(loadConfig(file)).rejects.toMatchObject({ kind: "config", message: file + message });
});
