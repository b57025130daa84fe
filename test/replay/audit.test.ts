import { Decimal } from "perpkit";
import { createSimulator } from "perpkit/simulator";
import { expect, test } from "vitest";
import { INVERSE } from "../support.js";
import { Audit } from "./audit.js";

test("the audit finds a large order, a wrong position, and fills that are missed or repeated", () => {
  const { engine } = createSimulator();
  const audit = new Audit(engine, INVERSE);
  for (const quantity of [2001, 100])
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity });
  const first = engine.fills().slice(0, 1);
  audit.compareFills([...first, ...first]);
  audit.comparePosition(Decimal.from(2001));
  audit.expectFlat("at the end");
  expect(audit.findings.map((finding) => finding.split(":")[0])).toEqual([
    "maxOrderValue passed",
    "fill repeated or misreported",
    "fill missed",
    "position differs",
    "position open at the end",
  ]);
  expect(String(audit.largestExposure)).toBe("2101");
});
