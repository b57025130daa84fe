import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type AsyncResult, configOf, fail, isLeft, isRecord, ok } from "@perpkit/core/adapter";
import type { Config } from "../config.js";
import { loadVenue, VENUE_NAMES, WIRE_VENUE_NAMES } from "../venues.js";
import { ONE_ACCOUNT } from "./accounts.js";
import { concealed } from "./conceal.js";
import { parseFields } from "./parse.js";
import { NO_VALUE, warnOfStraySettings, withEmptySections } from "./sections.js";
import { readText } from "./text.js";

const PATH_FIELDS = ["candles", "trades", "book", "funding"];

/** A failure's message starts with the file and, where one is to blame, the line. */
export async function readConfigFile(path: string | URL): AsyncResult<Config> {
  const file = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path;
  if (typeof file !== "string" || file === "") {
    return fail("config", "loadConfig needs the path of a YAML or JSON file.");
  }
  if (/[\n{]/.test(file) && /venue["']?\s*:/.test(file)) {
    return fail("config", "loadConfig needs the path of a file, not its contents.");
  }
  const failAt = (line: number | undefined, message: string) =>
    fail("config", `${file}${line === undefined ? "" : `:${line}`}: ${message}`);

  const text = readText(file);
  if (isLeft(text)) return failAt(undefined, text.left.message);
  const parsed = parseFields(text.right);
  if ("problem" in parsed) return failAt(parsed.line, parsed.problem);

  const config = await check(withPathsFrom(dirname(file), parsed.fields), "");
  if (!isLeft(config)) return config;
  const { message } = config.left;
  return failAt([...parsed.lines].find(([field]) => message.startsWith(`${field} `))?.[1], message);
}

/** The files of a backtest are named from the config's own folder, so that it runs from anywhere. */
function withPathsFrom(folder: string, fields: Record<string, unknown>): Record<string, unknown> {
  const from = (path: unknown): unknown => {
    if (Array.isArray(path)) return path.map(from);
    return typeof path === "string" && path.trim() !== "" ? resolve(folder, path.trim()) : path;
  };
  const located = (entry: unknown): unknown =>
    isRecord(entry)
      ? { ...entry, ...Object.fromEntries(PATH_FIELDS.map((name) => [name, from(entry[name])])) }
      : entry;
  return Array.isArray(fields.history) ? { ...fields, history: fields.history.map(located) } : fields;
}

/** Checks the whole config or, if `field` is `follow`, the one inside it. */
async function check(config: Record<string, unknown>, field: "" | "follow"): AsyncResult<Config> {
  if (config.venue === null) return fail("config", `${field && `${field}.`}venue ${NO_VALUE}`);
  if (!field && "accounts" in config) return fail("config", `accounts is not a known field. ${ONE_ACCOUNT}`);
  const venue = await loadVenue(config, field && `${field}.`, field ? WIRE_VENUE_NAMES : VENUE_NAMES);
  if (isLeft(venue)) return venue;
  const { name } = venue.right;
  const { venue: _name, $schema: _forEditors, ...fields } = config;
  const follow = name === "paper" ? fields.follow : undefined;
  if (follow !== undefined) delete fields.follow;

  const { schema, read } = configOf(venue.right);
  const filled = withEmptySections(fields, schema, field);
  const checked = isLeft(filled) ? filled : read(filled.right, field);
  if (isLeft(checked)) return checked;
  warnOfStraySettings(fields.balances, schema);
  // With its fields commented out, `follow` names nothing to follow.
  if (follow === undefined || follow === null)
    return ok(concealed({ venue: name, ...checked.right }) as Config);
  if (!isRecord(follow)) return fail("config", 'follow must be a config of its own, with a "venue" field.');
  const leader = await check(follow, "follow");
  if (isLeft(leader)) return leader;
  return ok(concealed({ venue: name, ...checked.right, follow: leader.right }) as Config);
}
