import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";

describeConformance(
  "paper, late in real time",
  ({ engine }, config) => connect({ venue: "paper", engine, ...config }),
  { lag: { ordersMs: 20, positionsMs: 40 } },
);
