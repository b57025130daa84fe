import { describe, expect, it, vi } from "vitest";
import { open, WIRE_VENUES } from "../support.js";
import { SIMULATOR, withHistory } from "./tour.js";
import { TOURS } from "./tours.js";

describe.each(WIRE_VENUES)("native on %s", (venue) => {
  it.each(Object.entries(TOURS[venue]))("%s", async (name, step) => {
    const { exchange, engine } = await open(venue, { simulator: SIMULATOR });
    const call = vi.fn(exchange.native[name]);
    await step(call, { ...withHistory(engine), native: exchange.native });
    expect(call).toHaveResolved();
  });

  it("has a step above for every endpoint", async () => {
    const { exchange } = await open(venue);
    expect(Object.keys(exchange.native).sort()).toEqual([...Object.keys(TOURS[venue]), "request"].sort());
  });
});

it("has all 37 endpoints of the legacy API", () => {
  expect(Object.keys(TOURS["bybit-legacy"])).toHaveLength(37);
});
