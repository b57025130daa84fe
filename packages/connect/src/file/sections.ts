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

  const known = isRecord(section?.properties) ? section.properties : {};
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
