import assert from "node:assert";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { runExpecting } from "./run.js";

interface Served {
  readonly baseUrl: string;
}

/** Runs `perpkit simulate` in a folder for as long as its venues are in use. */
async function simulating(folder: string, flags: string[], use: (config: Served) => void): Promise<void> {
  const args = ["node_modules/.bin/perpkit", "simulate", "--json", ...flags];
  const simulate = spawn("node", args, { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
  try {
    const { value } = await createInterface(simulate.stdout)[Symbol.asyncIterator]().next();
    assert.ok(value, "perpkit simulate printed nothing.");
    const configs: Served[] = JSON.parse(value).configs;
    assert.equal(configs.length, 5);
    for (const config of configs) use(config);
  } finally {
    simulate.kill();
  }
}

/** Checks that an installed `doctor` passes on each simulated venue, and explains the usual mistakes. */
export async function checkDoctor(folder: string): Promise<void> {
  function doctor(config: object, code: number): string {
    writeFileSync(join(folder, "venue.json"), JSON.stringify(config));
    return runExpecting(code, folder, "npx", "perpkit", "doctor", "--json", "-c", "venue.json");
  }

  await simulating(folder, [], (config) => {
    assert.match(doctor(config, 0), /"passed":true/);
    assert.match(doctor({ ...config, apiSecret: "wrong" }, 1), /apiSecret is not this key's secret/);
    assert.match(doctor({ ...config, baseUrl: `${config.baseUrl}/website` }, 1), /A server answers at/);
  });
  await simulating(folder, ["--clock-skew", "60000"], (config) => {
    assert.match(doctor({ ...config, apiKey: undefined, apiSecret: undefined }, 0), /s behind the venue's/);
  });
}
