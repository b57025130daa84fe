import { isDeepStrictEqual } from "node:util";
import { type Capabilities, connect } from "perpkit";
import { type ConformanceOptions, describeConformance } from "perpkit/conformance";
import { createSimulator, type Lag, type Simulator, type SimulatorOptions } from "perpkit/simulator";
import { expect, it, onTestFinished } from "vitest";
import type { VenueName, WIRE_VENUES } from "../support.js";

type Extra = Record<string, unknown>;

/** The capabilities in which a brand may differ from its venue's column in docs/capabilities.md. */
type Lacks = readonly (keyof Capabilities)[];

function inMemory(venue: VenueName, { engine, fetch, openSocket, config }: Simulator, more: object) {
  const base = venue === "paper" ? { venue, engine } : { ...config(venue), fetch, openSocket };
  return connect({ ...base, ...more } as any);
}

export async function capabilitiesOf(venue: VenueName, extra: Extra = {}, options: SimulatorOptions = {}) {
  const simulator = createSimulator({ rateLimits: false, ...options });
  const exchange = await inMemory(venue, simulator, { rateLimit: false, ...extra });
  await exchange.close();
  return exchange.capabilities;
}

/** A capability that is off leaves cases out without a trace, so each must be expected. */
async function expectLacking(name: string, venue: VenueName, capabilities: Capabilities, lacks: Lacks) {
  const usual = await capabilitiesOf(venue);
  it(`${name} has its venue's capabilities${lacks.length > 0 ? `, but for ${lacks.join(", ")}` : ""}`, () => {
    const names = Object.keys({ ...usual, ...capabilities }) as (keyof Capabilities)[];
    const different = names.filter((each) => !isDeepStrictEqual(capabilities[each], usual[each]));
    expect(different.sort()).toEqual(lacks.toSorted());
  });
}

/** Runs the suite on a wire venue over loopback HTTP. */
export async function conformsOverHttp(venue: (typeof WIRE_VENUES)[number], extra: Extra, lacks: Lacks = []) {
  const name = `${venue} ${JSON.stringify(extra)}`;
  const capabilities = await capabilitiesOf(venue, { ...extra, transport: undefined });
  if (Object.keys(extra).length > 0) await expectLacking(name, venue, capabilities, lacks);
  describeConformance(
    name,
    async (simulator, config) => {
      const server = await simulator.listen();
      onTestFinished(() => server.close());
      return connect({ ...server.config(venue), ...config, ...extra });
    },
    { capabilities },
  );
}

/** Runs the suite in virtual time, on a venue that is late. */
export async function conformsWhenLate(venue: VenueName, lag: Lag, extra: Extra = {}) {
  describeConformance(
    `${venue} ${JSON.stringify({ ...lag, ...extra })}`,
    (simulator, config) => inMemory(venue, simulator, { ...config, ...extra }),
    { capabilities: await capabilitiesOf(venue), lag, virtualTime: true },
  );
}

/** Runs the suite in virtual time, on one brand of futuresopenapi. */
export async function conformsOnBrand(
  options: Pick<SimulatorOptions, "brand" | "brandWays">,
  blindTo: ConformanceOptions["blindTo"],
  lacks: Lacks,
) {
  const name = `futuresopenapi on ${options.brand} ${JSON.stringify(options.brandWays ?? {})}`;
  const capabilities = await capabilitiesOf("futuresopenapi", {}, options);
  await expectLacking(name, "futuresopenapi", capabilities, lacks);
  describeConformance(name, (simulator, config) => inMemory("futuresopenapi", simulator, config), {
    capabilities,
    simulator: options,
    blindTo,
    virtualTime: true,
  });
}
