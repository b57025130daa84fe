import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";
import { capabilitiesOf } from "./targets.js";

describeConformance(
  "paper, late in real time",
  ({ engine }, config) => connect({ venue: "paper", engine, ...config }),
  { capabilities: await capabilitiesOf("paper"), lag: { ordersMs: 20, positionsMs: 40 } },
);
