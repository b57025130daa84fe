import { afterEach, expect, test, vi } from "vitest";
import { expand } from "./variables.js";

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["BYBIT_SECRET", "BYBIT_KEY", false],
  ["BYBIT_KEY", "BYBIT_SECRET", false],
  ["SUB2_KEY", "SUB1_KEY", false],
  ["BYBIT_KEY", "BYBIT_API_KEY", true],
])("for a missing %s, whether %s is suggested: %s", (wanted, present, isSuggested) => {
  vi.stubEnv(wanted, undefined).stubEnv(present, "hunter2");
  const { message } = (expand(`\${${wanted}}`, "apiKey") as any).left;
  expect(message).toContain(`${wanted}, which is not set.`);
  expect(message.includes(`"${present}"`)).toBe(isSuggested);
});
