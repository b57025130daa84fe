import { isLeft } from "fp-ts/lib/Either.js";
import { fieldAdvice, valueAdvice } from "../ccxt-habits.js";
import { Decimal } from "../decimal.js";
import { fail, ok, type Result } from "../result.js";
import { describe, isRecord, suggest } from "../util/describe.js";
import { shownName } from "./names.js";

export { didYouMean, shownName } from "./names.js";

/** A JSON Schema, for editors. */
export type JsonSchema = Readonly<Record<string, unknown>>;

/** One config field. It reads a value as code gives it, and as a person types it in a file. */
export interface Setting<A> {
  /** Absent when the field cannot be written in a file. */
  readonly schema: JsonSchema | undefined;
  /** Set on a credential that must be given if `apiKey` is. */
  readonly goesWithKey?: boolean | undefined;
  /** `field` is the dotted name, for messages. */
  read(value: unknown, field: string): Result<A>;
}

/** A Setting for each field of a config object. Every field is optional. */
export type Fields<A> = { readonly [K in keyof A]-?: Setting<Exclude<A[K], undefined>> };

/** Any value in a file may be a quoted string or a `${NAME}` reference instead. */
function orText(type: string, description: string): JsonSchema {
  return { description, type: [type, "string"] };
}

function invalid(field: string, expected: string, value: unknown): Result<never> {
  // Text that is long enough to be a pasted secret is not repeated.
  const isLong = typeof value === "string" && value.length > 15;
  const shown = isLong ? "the text given" : describe(value === "" ? undefined : value);
  return fail("config", `${field} must be ${expected}, not ${shown}.${valueAdvice(field, value)}`);
}

function trimmed(value: unknown): unknown {
  return typeof value === "string" ? value.trim() : value;
}

/** Text, without the spaces around it. The value never appears in a message. */
export function text(description: string): Setting<string> {
  return {
    schema: { description, type: ["string", "number"] },
    read(value, field) {
      if (typeof value !== "string") return fail("config", `${field} must be a string.`);
      return value.trim() === ""
        ? fail("config", `${field} is empty. Fill it in or remove it.`)
        : ok(value.trim());
    },
  };
}

/** The third secret of a key. Name the field `passphrase`. It is needed with `apiKey`, and must fit in a header. */
export function passphrase(description: string): Setting<string> {
  const { schema, read } = text(description);
  return {
    schema,
    goesWithKey: true,
    read(value, field) {
      const given = read(value, field);
      return isLeft(given) || /^[ -~]+$/.test(given.right)
        ? given
        : fail("config", `${field} holds a character that no passphrase has. Type it again.`);
    },
  };
}

/** A whole number within bounds. */
export function integer(description: string, min: number, max: number): Setting<number> {
  return {
    schema: { ...orText("integer", description), minimum: min, maximum: max },
    read(input, field) {
      const value = trimmed(input);
      // Some tools write 5000.0, whereas 5.000 could mean five thousand.
      const number = typeof value === "string" && /^(0|[1-9]\d*)(\.0)?$/.test(value) ? Number(value) : value;
      const fits = typeof number === "number" && Number.isInteger(number) && number >= min && number <= max;
      return fits ? ok(number) : invalid(field, `a whole number from ${min} to ${max}`, value);
    },
  };
}

/** An exact number above zero and, if `below` is given, under it. */
export function positiveDecimal(description: string, below?: string): Setting<Decimal> {
  return {
    schema: orText("number", description),
    read(value, field) {
      const number = Decimal.parse(trimmed(value));
      if (number?.isPositive() && (below === undefined || number.lt(below))) return ok(number);
      const bounds = below === undefined ? "above 0" : `above 0 and below ${below}`;
      return invalid(
        field,
        `a plain decimal ${bounds}, with a point and no separators`,
        number?.toString() ?? value,
      );
    },
  };
}

/** `true` or `false`. */
export function flag(description: string): Setting<boolean> {
  return {
    schema: orText("boolean", description),
    read(value, field) {
      const word =
        typeof value === "string" || typeof value === "boolean" ? String(value).trim().toLowerCase() : "";
      return word === "true" || word === "false"
        ? ok(word === "true")
        : invalid(field, "true or false", value);
    },
  };
}

/** One of some lower-case names, in any letter case. */
export function choice<const A extends string>(description: string, names: readonly A[]): Setting<A> {
  return {
    schema: { description, anyOf: [{ enum: names }, { type: "string", pattern: "\\$\\{" }] },
    read(value, field) {
      const word = typeof value === "string" ? value.trim().toLowerCase() : "";
      const name = names.find((candidate) => candidate === word);
      if (name !== undefined) return ok(name);
      const shown = word.length > 15 ? "that value" : describe(value);
      return fail("config", `${field} cannot be ${shown}. ${suggest(word, names)}`);
    },
  };
}

/** A URL with one of the given schemes, without trailing slashes. The value never appears in a message. */
export function url(description: string, schemes: readonly string[], mayHoldLogin = false): Setting<string> {
  return {
    schema: { description, type: "string" },
    read(value, field) {
      const parsed = typeof value === "string" && URL.canParse(value) ? new URL(value) : undefined;
      if (!parsed || !schemes.includes(parsed.protocol.slice(0, -1))) {
        return fail("config", `${field} must be a URL that starts with ${schemes.join(":// or ")}://.`);
      }
      if (parsed.search || parsed.hash) return fail("config", `${field} must have no query or fragment.`);
      if (!mayHoldLogin && (parsed.username || parsed.password)) {
        return fail("config", `${field} must not hold a user name or password.`);
      }
      return ok(parsed.href.replace(/[/?#]+$/, ""));
    },
  };
}

/** A value that only code can give, such as a function. */
export function fromCode<A>(expected: string, is: (value: unknown) => boolean): Setting<A> {
  return {
    schema: undefined,
    read: (value, field) =>
      is(value) ? ok(value as A) : fail("config", `${field} must be ${expected}, which only code can give.`),
  };
}

/** Any names, each with a value of one kind. */
export function dictionary<A>(description: string, item: Setting<A>): Setting<Record<string, A>> {
  return {
    schema: { description, type: "object", additionalProperties: item.schema },
    read: (value, field) => readEntries(value, field, () => ok(item)),
  };
}

/** Named fields. An unknown name is refused, with the nearest valid one. */
export function group<A>(description: string, fields: Fields<A>): Setting<A> {
  const known = new Map<string, Setting<unknown>>(Object.entries(fields));
  const inFiles = [...known].filter(([, { schema }]) => schema).map(([name, { schema }]) => [name, schema]);
  const find = (name: string, path: string): Result<Setting<unknown>> => {
    const setting = known.get(name);
    if (setting) return ok(setting);
    const [parent] = [...known].find(([, { schema }]) => hasField(schema, name)) ?? [];
    const names = [...known.keys()];
    const advice = parent
      ? `It belongs under "${parent}".`
      : (fieldAdvice(name, names) ?? suggest(name, names));
    return fail("config", `${path} is not a known field. ${advice}`);
  };
  return {
    schema: {
      description,
      type: "object",
      properties: Object.fromEntries(inFiles),
      additionalProperties: false,
    },
    read: (value, field) => readEntries(value, field, find) as Result<A>,
  };
}

function hasField(schema: JsonSchema | undefined, name: string): boolean {
  if (Array.isArray(schema?.anyOf)) return schema.anyOf.some((option) => hasField(option, name));
  return isRecord(schema?.properties) && Object.hasOwn(schema.properties, name);
}

function readEntries<A>(
  value: unknown,
  field: string,
  settingFor: (name: string, path: string) => Result<Setting<A>>,
): Result<Record<string, A>> {
  if (!isRecord(value)) return invalid(field || "The config", "a group of fields", value);
  const entries: [string, A][] = [];
  for (const [name, item] of Object.entries(value)) {
    const path = field ? `${field}.${shownName(name)}` : shownName(name);
    const setting = settingFor(name, path);
    if (isLeft(setting)) return setting;
    if (item === undefined) continue;
    const read = setting.right.read(item, path);
    if (isLeft(read)) return read;
    entries.push([name, read.right]);
  }
  return ok(Object.fromEntries(entries));
}
