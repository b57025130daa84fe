import { fail, isLeft, isRecord, ok, type Result, setting } from "@perpkit/core/adapter";

export const NO_VALUE = "has no value. Fill it in or remove it.";

/**
 * YAML reads a section whose fields are all commented out as null, as it does a field left blank. The schema
 * tells them apart: the first becomes an empty section, and the second is refused.
 */
export function withEmptySections(value: unknown, schema: unknown, field: string): Result<unknown> {
  const section = formOf(schema, "object");
  // A field with no schema is unknown or for code only, which its reader will say.
  if (value === null) return section || !schema ? ok({}) : fail("config", `${field} ${NO_VALUE}`);
  const isList = Array.isArray(value);
  if (!isList && !isRecord(value)) return ok(value);

  const known = fieldsOf(schema);
  const entries: [string, unknown][] = [];
  for (const [name, item] of Object.entries(value)) {
    const ofField = Object.hasOwn(known, name) ? known[name] : section?.additionalProperties;
    const read = isList
      ? withEmptySections(item, formOf(schema, "array")?.items, `${field}[${name}]`)
      : withEmptySections(item, ofField, `${field && `${field}.`}${setting.shownName(name)}`);
    if (isLeft(read)) return read;
    entries.push([name, read.right]);
  }
  return ok(isList ? entries.map(([, item]) => item) : Object.fromEntries(entries));
}

/** `balances` takes any name, so a limit that has lost its `risk:` line would pass for a currency. Such a file is valid. */
export function warnOfStraySettings(balances: unknown, schema: unknown): void {
  const fields = fieldsOf(schema);
  for (const name of Object.keys(isRecord(balances) ? balances : {})) {
    const [section] = Object.entries(fields).find(([, each]) => Object.hasOwn(fieldsOf(each), name)) ?? [];
    if (section === undefined && !Object.hasOwn(fields, name)) continue;
    const place = section === undefined ? "at the top level" : `under "${section}"`;
    const message = `balances.${name} is read as a currency. If it is a setting, it belongs ${place}.`;
    process.emitWarning(message, { code: "PERPKIT_CONFIG" });
  }
}

function fieldsOf(schema: unknown): Record<string, unknown> {
  const properties = formOf(schema, "object")?.properties;
  return isRecord(properties) ? properties : {};
}

/** A schema, changed so that an editor also takes null for every section inside it. */
export function allowingEmptySections(schema: unknown, isField = false): unknown {
  if (!isRecord(schema)) return schema;
  const { type, properties, anyOf, items } = schema;
  const fields = Object.entries(isRecord(properties) ? properties : {});
  return {
    ...schema,
    ...(isField && type === "object" && { type: ["object", "null"] }),
    ...(fields.length > 0 && {
      properties: Object.fromEntries(fields.map(([name, each]) => [name, allowingEmptySections(each, true)])),
    }),
    ...(Array.isArray(anyOf) && { anyOf: anyOf.map((each) => allowingEmptySections(each, isField)) }),
    ...(isRecord(items) && { items: allowingEmptySections(items) }),
  };
}

/** The schema itself or the one of its alternatives that has a type. */
function formOf(schema: unknown, type: "object" | "array"): Record<string, unknown> | undefined {
  if (!isRecord(schema)) return undefined;
  return [schema, schema.anyOf]
    .flat()
    .filter(isRecord)
    .find((form) => form.type === type);
}
