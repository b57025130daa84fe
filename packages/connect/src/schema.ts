import { configOf, isLeft, type JsonSchema, setting } from "@perpkit/core/adapter";
import type { VenueName } from "./config.js";
import { allowingEmptySections } from "./file/sections.js";
import { loadVenue, VENUE_NAMES, WIRE_VENUE_NAMES } from "./venues.js";

/** The JSON Schema of a config file, for editors. It is built from the readers that check the file. */
export async function configSchema(): Promise<JsonSchema> {
  const definitions = await Promise.all(VENUE_NAMES.map(async (name) => [name, await fieldsOf(name)]));
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "perpkit config",
    ...oneVenueOf(VENUE_NAMES),
    definitions: Object.fromEntries(definitions),
  };
}

/** Choosing the fields by `if`, rather than by `oneOf`, makes an editor report only that venue's errors. */
function oneVenueOf(names: readonly VenueName[]): JsonSchema {
  return {
    type: "object",
    required: ["venue"],
    properties: { venue: setting.choice("The venue", names).schema },
    allOf: names.map((name) => ({
      if: { type: "object", required: ["venue"], properties: { venue: { const: name } } },
      // biome-ignore lint/suspicious/noThenProperty: the keyword is JSON Schema's
      then: { $ref: `#/definitions/${name}` },
    })),
  };
}

async function fieldsOf(name: VenueName): Promise<JsonSchema> {
  const venue = await loadVenue({ venue: name }, "");
  if (isLeft(venue)) throw venue.left;
  const { schema } = configOf(venue.right);
  const follow = {
    description: "The venue whose markets and prices to trade on",
    ...oneVenueOf(WIRE_VENUE_NAMES),
  };
  const properties = {
    $schema: { description: "Where an editor finds this schema", type: "string" },
    venue: { const: name },
    ...(schema?.properties as JsonSchema),
    ...(name === "paper" ? { follow } : {}),
  };
  return allowingEmptySections({ ...schema, properties }) as JsonSchema;
}
