import { expect, test } from "vitest";
import { serve } from "../cli.fixture.js";

test("doctor passes a venue that has a private socket for each family", async () => {
  const { cli } = await serve("binance" as any);
  const { json } = await cli("doctor", "--json");
  expect(json().checks.find(({ name }: any) => name === "watchAccount").status).toBe("ok");
});
