import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { moment } from "./arguments.js";
import { configFile, perpkit } from "./cli.fixture.js";

test("help lists every command, and the version is printed", async () => {
  const { code, exact } = await perpkit("--help");
  expect(code).toBe(0);
  for (const name of "run history record demo simulate doctor markets ticker book orders positions balance fills cancel-all flatten".split(
    " ",
  )) {
    expect(exact.out).toMatch(new RegExp(`^  ${name} `, "m"));
  }
  expect(await perpkit("--version")).toMatchObject({ code: 0, out: "1.2.3\n" });
});

test.each([
  [[], "Usage: perpkit"],
  [["ordrs"], "Did you mean orders?"],
  [["balance"], "--config"],
  [["balance", "-c", "none.yaml"], "none.yaml: There is no such file."],
  [["simulate", "--faults", "5"], "a share from 0 to 1"],
  [["simulate", "--faults", "0.1", "--fault-kinds", "boom"], "boom is not a fault"],
  [["simulate", "--fault-kinds", "delay"], "needs --faults"],
  [["demo", "--seed", "1.5"], "a whole number"],
])("%j is bad usage", async (args, message) => {
  expect(await perpkit(...args)).toMatchObject({ code: 2, out: "", err: expect.stringContaining(message) });
});

test("under --json an error is JSON too", async () => {
  const result = await perpkit("ticker", "BTC/USDT:USD", "--json", "-c", configFile({ venue: "paper" }));
  expect([result.code, result.json().error.kind]).toEqual([2, "invalid_request"]);
});

test("a time is read only where it is unambiguous", () => {
  expect(moment("2024-01-01")).toBe(1_704_067_200_000);
  expect(moment("2024-01-01T02:00+01:00")).toBe(1_704_070_800_000);
  expect((Date.now() - moment("2d")) / 3_600_000).toBeCloseTo(48, 1);
  for (const text of ["2024-02-30", "2024-13-01", "01/02/2024", "2024-01-01T12:00", "7"]) {
    expect(() => moment(text)).toThrow("Give an age");
  }
});

test("as a process, it serves until interrupted, and ends with its exit code", async () => {
  const main = ["--import", "tsx", join(import.meta.dirname, "main.ts")];
  const cwd = join(import.meta.dirname, "../../..");
  const child = spawn(process.execPath, [...main, "simulate", "--json"], { cwd });
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, "data");
  const env = {
    ...process.env,
    PERPKIT_CONFIG: configFile({ ...JSON.parse(line).configs[0], apiSecret: "no" }),
  };
  const refused = promisify(execFile)(process.execPath, [...main, "balance"], { cwd, env });
  await expect(refused).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining("10004") });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
