import { accountCases } from "./cases/account.js";
import { bracketCases } from "./cases/brackets.js";
import { candleCases } from "./cases/candles.js";
import { changeCases } from "./cases/changes.js";
import { costCases } from "./cases/costs.js";
import { switchCases } from "./cases/dead-man-switch.js";
import { historyCases } from "./cases/history.js";
import { inputCases } from "./cases/input.js";
import { marketDataCases } from "./cases/market-data.js";
import { orderCases } from "./cases/orders.js";
import { positionCases } from "./cases/positions.js";
import { settingCases } from "./cases/settings.js";
import { sizingAndTimeCases } from "./cases/sizing-and-time.js";
import { streamCases } from "./cases/streams.js";
import { triggerCases } from "./cases/triggers.js";
import { unsupportedCases } from "./cases/unsupported.js";
import { wholeMarketCases } from "./cases/whole-market.js";
import {
  applies,
  type ConformanceOptions,
  type Connect,
  caseMaker,
  type Group,
  type Setup,
} from "./harness.js";
import { SAMPLES, type Sample } from "./samples.js";
import { bindVitest, describe } from "./vitest.js";

export type { ConformanceOptions, Connect };

const GROUPS = {
  "market data": marketDataCases,
  "the whole market": wholeMarketCases,
  costs: costCases,
  "candles and funding times": candleCases,
  "sizing and time": sizingAndTimeCases,
  "bad input": inputCases,
  orders: orderCases,
  "amending and canceling": changeCases,
  "trigger orders": triggerCases,
  positions: positionCases,
  brackets: bracketCases,
  settings: settingCases,
  account: accountCases,
  history: historyCases,
  streams: streamCases,
  "what is not supported": unsupportedCases,
};

/** Vitest fails a group that is empty. */
function hasCases(declare: Group, sample: Sample, options: ConformanceOptions): boolean {
  const setups: Setup[] = [];
  declare((_, setup) => setups.push(setup), sample);
  return setups.some((setup) => applies(setup, sample, options));
}

/**
 * Declares the vitest cases that every adapter must pass. Each runs on a linear and on an inverse market,
 * unless the venue's `capabilities` rule it out.
 */
export function describeConformance(name: string, connect: Connect, options: ConformanceOptions = {}): void {
  bindVitest(describeConformance);
  for (const sample of SAMPLES.filter((each) => applies({}, each, options))) {
    describe(`${name}, ${sample.kind}`, () => {
      const test = caseMaker(connect, sample, options);
      for (const [group, declare] of Object.entries(GROUPS))
        if (hasCases(declare, sample, options)) describe(group, () => declare(test, sample));
      describe("dead man's switch", () => switchCases(connect, sample, options));
    });
  }
}
