import { expect, it, vi } from "vitest";
import { importLazily } from "./import-lazily.js";

it("loads on first use, and once", async () => {
  const load = vi.fn(async () => "module");
  const lazy = importLazily("ws", load);
  expect(load).not.toHaveBeenCalled();
  expect([await lazy(), await lazy(), load.mock.calls.length]).toEqual(["module", "module", 1]);
});

it("names the package and the cause", async () => {
  const lazy = importLazily("ws", () => Promise.reject(new Error("Cannot find package 'ws'.")));
  await expect(lazy()).rejects.toMatchObject({
    kind: "config",
    message: "The package ws could not be loaded: Cannot find package 'ws'.",
  });
});

it("gives the banner to a bundle that has no require, on every try", async () => {
  const load = vi.fn(async () => ({}));
  load.mockRejectedValueOnce(new Error('Dynamic require of "events" is not supported'));
  const lazy = importLazily("ws", load);
  await expect(lazy()).rejects.toThrow(/"events".*--banner:js=.*createRequire/);
  await expect(lazy()).rejects.toThrow(/"events".*--banner:js=.*createRequire/);
});
