import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";

describeConformance("paper", ({ engine }, config) => connect({ venue: "paper", engine, ...config }));
