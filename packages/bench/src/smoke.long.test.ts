import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";

it("gets right results from every client", { timeout: 180_000 }, async () => {
  // One job of each kind. A wrong result, a refused request or a wrong count of requests fails the process.
  const jobs = "trips,list,burst,start,fapi-list,socket,orders,heap,backtest";
  const args = ["--import", "tsx", join(import.meta.dirname, "main.ts"), "--smoke", "--only", jobs];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  const rowsOf = (client: string) =>
    stdout.split("\n").filter((line) => line.startsWith(`| ${client} |`)).length;
  expect(stdout.match(/^### /gm)).toHaveLength(9);
  expect(["perpkit", "perpkit `ky`", "ccxt", "bybit-api", "floor"].map(rowsOf)).toEqual([6, 3, 3, 2, 6]);
  expect(stdout).toMatch(/^\| A warm order( \| [\d.]+ \(\d+, \d+\)){3} /m);
  expect(stdout).not.toMatch(/NaN|undefined/);
});
