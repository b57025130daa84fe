import { expect, test } from "vitest";
import { configFile, LINEAR, perpkit, serve } from "./cli.fixture.js";

test("a look at a paper account says that it is a new one", async () => {
  const file = configFile({ venue: "paper" });
  const positions = await perpkit("positions", "--json", "-c", file);
  expect(positions.err).toContain("This is a new paper account");
  expect(positions.json()).toEqual([]);
  expect((await perpkit("ticker", LINEAR, "-c", file)).err).toBe("");
});

test("a venue that cannot be reached is named with its address", async () => {
  const { server, cli } = await serve("bybit");
  const { baseUrl } = server.config("bybit");
  await server.close();
  const { code, json } = await cli("positions", "--json");
  expect(code).toBe(1);
  expect(json().error).toMatchObject({
    kind: "unavailable",
    message: expect.stringContaining(`bybit (${baseUrl}): GET`),
  });
});
