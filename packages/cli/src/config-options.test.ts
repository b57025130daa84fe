import { writeFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { LINEAR, market, serve, start } from "./cli.fixture.js";
import { project } from "./process.fixture.js";

afterEach(() => vi.unstubAllEnvs());

const ECHO = "export default async () => [process.env.DESK_A, process.env.DESK_B, process.env.DESK_C];";

test("one config reaches two accounts, with the keys of each in a file", async () => {
  const { launch, path } = project({
    "venue.yaml":
      "venue: bybit\nbaseUrl: ${DESK_URL}\napiKey: ${DESK_KEY}\napiSecret: ${DESK_SECRET}\nrisk:\n  # readOnly: true\n",
  });
  for (const USDT of ["11", "22"]) {
    const { baseUrl, apiKey, apiSecret } = (await serve("bybit", { balances: { USDT } })).server.config(
      "bybit",
    );
    const lines = [`DESK_URL=${baseUrl}`, `export DESK_KEY="${apiKey}"`, `DESK_SECRET='${apiSecret}'`];
    writeFileSync(path("desk.env"), [...lines, "PERPKIT_CONFIG=venue.yaml"].join("\r\n"));
    const result = await launch("balance", "--env-file", "desk.env", "--json").done;
    expect([result.err, result.json()]).toMatchObject(["", [{ currency: "USDT", total: USDT }]]);
  }
});

test("the environment wins and says so, a later file beats an earlier, and the strategy sees them", async () => {
  vi.stubEnv("DESK_A", "shell");
  const { run } = project({
    "s.mjs": ECHO,
    "1.env": "DESK_A=hunter2\nDESK_B=1\nDESK_C=1",
    "2.env": "DESK_C=2",
  });
  const result = await run("s.mjs", "paper.yaml", "--env-file", "1.env", "--env-file=2.env", "--json");
  expect(result.json().result).toEqual(["shell", "1", "2"]);
  expect(result.err).toContain("DESK_A is set in the environment, so its value in 1.env is not used.");
  expect(result.err).not.toContain("hunter2");
});

test("a file that is missing or malformed is named", async () => {
  const { launch } = project({ "bad.env": "A=1\nhunter2\n" });
  const balance = (...args: string[]) => launch("balance", "-c", "paper.yaml", ...args).done;
  expect(await balance("--env-file", "bad.env")).toMatchObject({
    code: 2,
    err: "error: bad.env:2: Write NAME=value, or start the line with # to make it a comment.\n",
  });
  // Node looks for this option too, wherever it stands, and ends with 9 before the command starts.
  const missing = await balance("--env-file", "none.env");
  expect([2, 9]).toContain(missing.code);
  expect(missing.err).toMatch(/none\.env: (not found|There is no such file)/);
  vi.stubEnv("PERPKIT_ENV_FILE", "none.env");
  expect(await balance()).toMatchObject({ code: 2, err: "error: none.env: There is no such file.\n" });
});

async function desk() {
  const { server, engine, simulator, file } = await serve("bybit");
  engine.placeOrder(market(LINEAR, "buy", 1));
  const { baseUrl, apiKey, apiSecret } = server.config("bybit");
  const folder = project({
    "s.mjs": ECHO,
    "venue.yaml": `venue: bybit\nbaseUrl: ${baseUrl}\napiKey: \${DESK_KEY}\napiSecret: ${apiSecret}`,
    "hedge.env": "DESK_KEY=hunter2",
    "pick.env": "PERPKIT_CONFIG=paper.yaml",
  });
  vi.stubEnv("DESK_KEY", apiKey);
  return { ...folder, file, requests: simulator.requests };
}

test.each([
  ["flatten", "-y"],
  ["cancel-all", "-y"],
  ["run", "s.mjs"],
])("%s sends nothing if the shell and the file choose different accounts", async (...command) => {
  const { launch, file, requests } = await desk();
  const keys = await launch(...command, "-c", "venue.yaml", "--env-file", "hedge.env").done;
  expect(keys).toMatchObject({ code: 2, err: expect.stringContaining("DESK_KEY has one value in the") });
  expect(keys.err).not.toContain("hunter2");
  vi.stubEnv("PERPKIT_CONFIG", file);
  const configs = await launch(...command, "--env-file", "pick.env").done;
  expect(configs).toMatchObject({ code: 2, err: expect.stringContaining("PERPKIT_CONFIG has one value") });
  expect(requests).toEqual([]);
});

test("a second config wins, with a warning", async () => {
  const { launch, file, requests } = await desk();
  const both = ["-c", file, "-c", "paper.yaml"];
  expect(await launch("flatten", "-y", ...both).done).toMatchObject({
    code: 0,
    err: expect.stringContaining("It uses paper.yaml."),
  });
  expect(requests).toEqual([]);
});

test.each(["flatten", "cancel-all"])("%s names the account's files before it asks", async (command) => {
  const { file, path } = await desk();
  writeFileSync(path("same.env"), `DESK_KEY=${process.env.DESK_KEY}`);
  const asking = start([command, "-c", file, "--env-file", path("same.env")], true);
  await asking.shown("[y/N]");
  asking.stdin.end("n\n");
  expect((await asking.done).err).toContain(`Account: ${file}, ${path("same.env")}`);
});
