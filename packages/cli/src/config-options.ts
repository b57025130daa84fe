import { existsSync, statSync } from "node:fs";
import { readEnvFile, readText } from "@perpkit/connect/env-file";
import { isLeft, setting } from "@perpkit/core/adapter";
import { type Command, Option } from "commander";
import { UsageError } from "./exit.js";
import type { Screen } from "./output/screen.js";
import { toned } from "./output/text.js";

const CONFIG_VARIABLE = "PERPKIT_CONFIG";

/** On the wrong account these do harm before a warning can be read. */
const TRADING: readonly string[] = ["run", "cancel-all", "flatten"];

interface Variables {
  readonly fromFiles: Set<string>;
  /** The file of each variable that has another value in the environment. */
  readonly overridden: Map<string, string>;
}

/** Gives a command the options with which it finds its config and the config's variables. */
export function withConfigOptions(command: Command, screen: Screen): Command {
  const variables: Variables = { fromFiles: new Set(), overridden: new Map() };
  const warn = (text: string): void => screen.note([[toned("warn", "warning: "), text]]);
  // A file is loaded as its option is parsed, so that it can also set PERPKIT_CONFIG.
  const load = (file: string, earlier: readonly string[] = []): string[] => {
    if (loadEnvFile(file, variables) === 0) warn(`${file} sets no variable.`);
    return [...earlier, file];
  };
  const choose = (file: string, earlier: string | undefined): string => {
    // The last one wins, so that a script's default can be overridden.
    if (earlier !== undefined && earlier !== file)
      warn(`${command.name()} takes one config, and was given ${earlier} and ${file}. It uses ${file}.`);
    return file;
  };
  const checkOverridden = (): void => {
    for (const [name, file] of variables.overridden) {
      const shown = setting.shownName(name);
      if (TRADING.includes(command.name()) && choosesAccount(name, command))
        throw new UsageError(
          `${shown} has one value in the environment and another in ${file}, so it is unclear which account is meant. Unset it, or take it out of the file.`,
        );
      warn(`${shown} is set in the environment, so its value in ${file} is not used.`);
    }
  };
  const envFile = new Option("--env-file <file>", "NAME=value lines, such as the keys that the config names");
  const config = new Option("-c, --config <file>", "a YAML or JSON config");
  return command
    .addOption(envFile.env("PERPKIT_ENV_FILE").argParser(load))
    .addOption(config.env(CONFIG_VARIABLE).argParser(choose).makeOptionMandatory())
    .hook("preAction", checkOverridden);
}

/** The real environment wins over every file, and a later file over an earlier one. Gives how many the file has. */
function loadEnvFile(file: string, { fromFiles, overridden }: Variables): number {
  const variables = readEnvFile(file);
  if (isLeft(variables)) throw variables.left;
  for (const [name, value] of variables.right) {
    if (!Object.hasOwn(process.env, name) || fromFiles.has(name)) {
      process.env[name] = value;
      fromFiles.add(name);
    } else if (process.env[name] === value) overridden.delete(name);
    else overridden.set(name, file);
  }
  return variables.right.size;
}

/** Whether a variable names the config, or the config names it. */
function choosesAccount(name: string, command: Command): boolean {
  if (name === CONFIG_VARIABLE) return command.getOptionValueSource("config") === "env";
  const { config } = command.opts<{ config: string }>();
  // A pipe can be read only once, so it is taken to name every variable.
  if (existsSync(config) && !statSync(config).isFile()) return true;
  const text = readText(config);
  return !isLeft(text) && text.right.includes(`\${${name}}`);
}
