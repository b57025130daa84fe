import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";
import { capabilitiesOf } from "./targets.js";

describeConformance("paper", ({ engine }, config) => connect({ venue: "paper", engine, ...config }), {
  capabilities: await capabilitiesOf("paper"),
});
