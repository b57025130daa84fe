// The whole suite runs in virtual time only with lag, so the cases that need virtual time run here without.

import { connect } from "perpkit";
import { describe } from "vitest";
import { switchCases } from "../../packages/conformance/src/cases/dead-man-switch.js";
import { SAMPLES } from "../../packages/conformance/src/samples.js";
import { bindVitest } from "../../packages/conformance/src/vitest.js";
import { capabilitiesOf } from "../conformance/targets.js";

const capabilities = await capabilitiesOf("bybit");
bindVitest(switchCases);

describe.each(SAMPLES)("bybit without lag, $kind", (sample) => {
  switchCases(
    ({ config, fetch, openSocket }, more) => connect({ ...config("bybit"), fetch, openSocket, ...more }),
    sample,
    { capabilities, virtualTime: true, simulator: { disconnectCancel: true } },
  );
});
