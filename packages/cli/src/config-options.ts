import { readEnvFile } from "@perpkit/connect/env-file";
import { isLeft, setting } from "@perpkit/core/adapter";
import { type Command, Option } from "commander";
import type { Screen } from "./output/screen.js";
import { toned } from "./output/text.js";

/** Gives a command the options with which it finds its config and the config's variables. */
export function withConfigOptions(command: Command, screen: Screen): Command {
  const fromFiles = new Set<string>();
  // A file is loaded as its option is parsed, so that it can also set PERPKIT_CONFIG.
  const load = (file: string, earlier: readonly string[] = []): string[] => {
    loadEnvFile(file, fromFiles, screen);
    return [...earlier, file];
  };
  const envFile = new Option("--env-file <file>", "NAME=value lines, such as the keys that the config names");
  const config = new Option("-c, --config <file>", "a YAML or JSON config");
  return command
    .addOption(envFile.env("PERPKIT_ENV_FILE").argParser(load))
    .addOption(config.env("PERPKIT_CONFIG").makeOptionMandatory());
}

/** The real environment wins over every file, and a later file over an earlier one. */
function loadEnvFile(file: string, fromFiles: Set<string>, screen: Screen): void {
  const variables = readEnvFile(file);
  if (isLeft(variables)) throw variables.left;
  const warn = (text: string): void => screen.note([[toned("warn", "warning: "), text]]);
  if (variables.right.size === 0) warn(`${file} sets no variable.`);
  for (const [name, value] of variables.right) {
    if (!Object.hasOwn(process.env, name) || fromFiles.has(name)) {
      process.env[name] = value;
      fromFiles.add(name);
    } else if (process.env[name] !== value) {
      // A key left in the shell would otherwise pick another account without a word.
      warn(`${setting.shownName(name)} is set in the environment, so its value in ${file} is not used.`);
    }
  }
}
