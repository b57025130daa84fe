import { isLeft } from "@perpkit/core/adapter";
import { importLazily } from "@perpkit/core/internal";
import type { Config } from "./config.js";

// The YAML parser takes a while to load, and most programs that import perpkit never need it.
const importReader = importLazily("yaml", () => import("./file/read.js"));

/**
 * Reads and checks a YAML or JSON config file, with each `${NAME}` taken from the environment. It rejects
 * as `config`. The result, and any spread of it, shows no secret when it is logged or turned into JSON.
 */
export async function loadConfig(path: string | URL): Promise<Config> {
  const { readConfigFile } = await importReader();
  const config = await readConfigFile(path);
  if (isLeft(config)) throw config.left;
  return config.right;
}
