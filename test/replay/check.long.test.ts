import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { valley } from "./files.js";

function check(...args: string[]) {
  const script = join(import.meta.dirname, "check.ts");
  const cwd = join(import.meta.dirname, "../..");
  return spawnSync(process.execPath, ["--import", "tsx", script, ...args], { cwd, encoding: "utf8" });
}

describe("the command", () => {
  test("passes on every venue, and prints them side by side", { timeout: 180_000 }, () => {
    const { status, stdout, stderr } = check(valley("BTCUSD"));
    expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain("121 trades from 2020-09-13T12:26:40 to 2020-09-13T12:28:40");
    expect(stdout).toMatch(/^grid +bybit +bybit-legacy +futuresopenapi +paper$/m);
    expect(stdout.match(/^fills( +[1-9]\d*){4}$/gm)).toHaveLength(2);
    expect(stdout.match(/^audit( +passed){4}$/gm)).toHaveLength(2);
  });

  test("exits with 2 for a file that is not there, and for a bad option", () => {
    expect(check(join(inject("scratch"), "none.csv"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot be read"),
    });
    expect(check("--seed", "x", "a.csv")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--seed takes"),
    });
  });
});
