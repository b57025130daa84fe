import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";
import { onTestFinished } from "vitest";
import type { WIRE_VENUES } from "../support.js";

/** Runs the suite on a wire venue over loopback HTTP. */
export function conformsOverHttp(venue: (typeof WIRE_VENUES)[number], extra: Record<string, unknown>) {
  describeConformance(`${venue} ${JSON.stringify(extra)}`, async (simulator, config) => {
    const server = await simulator.listen();
    onTestFinished(() => server.close());
    return connect({ ...server.config(venue), ...config, ...extra });
  });
}
