// Run by an app's own vitest, beside its own msw.

import { setupServer } from "msw/node";
import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";
import { createSimulator } from "perpkit/simulator";
import { handlers } from "perpkit/simulator/msw";
import { describe, expect, it, onTestFinished } from "vitest";

describeConformance("paper", ({ engine }, config) => connect({ venue: "paper", engine, ...config }), {
  virtualTime: true,
});

describe("msw", () => {
  it("answers from the simulator, faults included", async () => {
    const simulator = createSimulator();
    const baseUrl = "http://127.0.0.1:2";
    const mocked = handlers(simulator, baseUrl);
    const mock = setupServer(...mocked);
    mock.listen();
    onTestFinished(() => mock.close());
    const exchange = await connect({
      ...simulator.config("futuresopenapi"),
      baseUrl,
      streamUrl: "ws://127.0.0.1:2",
    });
    onTestFinished(() => exchange.close());
    simulator.faults.next("reset_before");
    expect(String((await exchange.getTicker("ADA/USDT:USDT")).last)).toBe("0.5134");
    expect(simulator.stats.faults).toBe(1);
  });
});
