import { expect, test } from "vitest";
import { open, WIRE_VENUES } from "../support.js";
import { NEVER, runScript } from "./support.js";

test.each(["break", "abort", "close"])("the process exits after %s, on every venue", async (way) => {
  const { server } = await open("paper");
  const configs = [
    ...WIRE_VENUES.map((venue) => server.config(venue)),
    { ...server.config("bybit"), orderEntry: "socket" },
    { venue: "paper" },
    { venue: "paper", follow: { venue: "bybit", baseUrl: server.url } },
  ];
  // Any timer that is left behind outlasts the test.
  const patient = { timeoutMs: NEVER, streams: { pollMs: NEVER, reconcileMs: NEVER, silenceMs: NEVER } };
  const given = JSON.stringify(configs.map((config) => ({ ...config, ...patient })));
  const { exited } = runScript("test/streams/exit.fixture.ts", way, given);
  expect(await exited).toEqual({ code: 0, output: "done\n" });
});

test("a program with risk limits exits without close, on every venue", async () => {
  const { server } = await open("paper");
  const configs = [...WIRE_VENUES.map((venue) => server.config(venue)), { venue: "paper" }];
  const given = JSON.stringify(configs.map((config) => ({ ...config, timeoutMs: NEVER })));
  expect(await runScript("test/streams/finished.fixture.ts", given).exited).toEqual({
    code: 0,
    output: "done\n",
  });
});
