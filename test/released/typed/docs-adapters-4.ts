import { connect } from "perpkit";
import type { Venue } from "perpkit/adapter";
import { describeConformance } from "perpkit/conformance";
import type { Engine } from "perpkit/simulator";

declare const acme: Venue;
declare function acmeFront(engine: Engine): typeof fetch;

describeConformance("acme", ({ engine }, config) =>
  connect({
    ...config,
    venue: acme,
    baseUrl: "http://127.0.0.1:2",
    apiKey: "test-key",
    apiSecret: "test-secret",
    fetch: acmeFront(engine),
  }),
);
