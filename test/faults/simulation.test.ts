import { describe, it } from "vitest";
import { WIRE_VENUES } from "../support.js";
import { NO_ERRORS } from "./audit.js";
import { simulate } from "./simulation.js";

describe.concurrent("with faults on a fifth of all requests", () => {
  it.for(WIRE_VENUES)("%s: the client's view agrees with the engine's", async (venue, { expect }) => {
    const run = await simulate({
      venue,
      client: "careful",
      orders: 120,
      workers: 12,
      timeoutMs: 2500,
      seed: 1,
    });
    expect(run.errors).toEqual(NO_ERRORS);
    expect(run.faults / run.requests).toBeGreaterThan(0.15);
    expect(run.reached).toBeGreaterThan(80);
    // The full run holds this to 1%. Here one batch in a stall of a busy machine would pass that.
    expect(run.unknownReached / run.reached).toBeLessThan(0.1);
  });

  it.for(WIRE_VENUES)("%s: the same check catches a client that retries", async (venue, { expect }) => {
    const run = await simulate({
      venue,
      client: "retrying",
      orders: 80,
      workers: 6,
      timeoutMs: 2500,
      seed: 1,
    });
    expect(run.errors.doubled).toBeGreaterThan(0);
  });
});
