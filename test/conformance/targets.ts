import { connect } from "perpkit";
import { type ConformanceOptions, describeConformance } from "perpkit/conformance";
import type { Lag, SimulatorOptions } from "perpkit/simulator";
import { onTestFinished } from "vitest";
import type { VenueName, WIRE_VENUES } from "../support.js";

/** Runs the suite on a wire venue over loopback HTTP. */
export function conformsOverHttp(venue: (typeof WIRE_VENUES)[number], extra: Record<string, unknown>) {
  describeConformance(`${venue} ${JSON.stringify(extra)}`, async (simulator, config) => {
    const server = await simulator.listen();
    onTestFinished(() => server.close());
    return connect({ ...server.config(venue), ...config, ...extra });
  });
}

/** Runs the suite in virtual time, on a venue that is late. */
export function conformsWhenLate(venue: VenueName, lag: Lag, extra: Record<string, unknown> = {}) {
  describeConformance(
    `${venue} ${JSON.stringify({ ...lag, ...extra })}`,
    (simulator, config) => {
      const { engine, fetch, openSocket } = simulator;
      const base = venue === "paper" ? { venue, engine } : { ...simulator.config(venue), fetch, openSocket };
      return connect({ ...base, ...config, ...extra } as any);
    },
    { lag, virtualTime: true },
  );
}

/** Runs the suite in virtual time, on one brand of futuresopenapi. */
export function conformsOnBrand(
  options: Pick<SimulatorOptions, "brand" | "brandWays">,
  blindTo: ConformanceOptions["blindTo"],
) {
  describeConformance(
    `futuresopenapi on ${options.brand} ${JSON.stringify(options.brandWays ?? {})}`,
    (simulator, config) => {
      const { fetch, openSocket } = simulator;
      return connect({ ...simulator.config("futuresopenapi"), fetch, openSocket, ...config });
    },
    { simulator: options, blindTo, virtualTime: true },
  );
}
