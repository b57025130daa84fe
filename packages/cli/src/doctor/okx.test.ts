import { expect, test } from "vitest";
import { serve } from "../cli.fixture.js";

test.each([
  [{}, { passphrase: "not-the-one" }, 1, /chosen when the key was made/],
  [{}, { cancelAfterMs: 5000 }, 1, /10000 to 120000/],
  [{ credentials: { readOnly: true } }, { cancelAfterMs: 10_000 }, 1, /cannot start the countdown/],
  [
    { positionMode: "hedge" },
    { cancelAfterMs: 10_000 },
    0,
    /Futures account, in hedge mode.*countdown of 10 s/s,
  ],
] as const)("doctor on an OKX with %j and the config %j", async (options, fields, code, words) => {
  const { cli, simulator } = await serve("okx", options, fields);
  const result = await cli("doctor", "--json");
  expect(result).toMatchObject({ code, out: expect.stringMatching(words) });
  expect(simulator.requests.filter(({ method }) => method !== "GET")).toEqual([]);
});
