import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { loadConfig } from "../load-config.js";

test.each([
  ["# risk:\n  maxOrderValue: 25", "maxOrderValue", 'under "risk"'],
  ["  tickMs: 500", "tickMs", "at the top level"],
])("a setting that has slipped under balances gives a warning: %j", async (lines, name, place) => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const file = join(mkdtempSync(join(inject("scratch"), "sections-")), "paper.yaml");
  writeFileSync(file, `venue: paper\nbalances:\n  USDT: 100\n${lines}`);
  await loadConfig(file);
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    `balances.${name} is read as a currency. If it is a setting, it belongs ${place}.`,
  ]);
});
