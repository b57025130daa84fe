import { inspect } from "node:util";

const HIDDEN = "[hidden]";
const SECRET_FIELDS = ["apiKey", "apiSecret", "passphrase", "proxy"];

function withoutSecrets(this: Record<string, unknown>): Record<string, unknown> {
  const fields = Object.entries(this).filter(([name]) => name !== "toJSON");
  return Object.fromEntries(fields.map(([name, value]) => [name, shown(name, value)]));
}

function shown(name: string, value: unknown): unknown {
  if (value === undefined) return value;
  if (name === "proxy") return String(value).replace(/\/\/.*@/, `//${HIDDEN}@`);
  return SECRET_FIELDS.includes(name) ? HIDDEN : value;
}

/** A config that logs without its secrets. The hooks are enumerable, so that a spread of it keeps them. */
export function concealed(config: Readonly<Record<string, unknown>>): object {
  const copy = { ...config, toJSON: withoutSecrets, [inspect.custom]: withoutSecrets };
  // `console.dir` skips the hooks, but does not call getters either.
  for (const name of SECRET_FIELDS.filter((field) => field in config)) {
    Object.defineProperty(copy, name, { get: () => config[name] });
  }
  return copy;
}
