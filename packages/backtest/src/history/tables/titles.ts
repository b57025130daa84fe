// What a column's title says besides its name: the zone of its times, or the unit of its rates.

import { Decimal } from "@perpkit/core";
import { zoneOf } from "../cells/zone.js";
import { Flaw, quote } from "../faults.js";
import type { Notes } from "../notes.js";

const PARTS_OF_HOUR: Readonly<Record<string, string>> = { 0: "00", 5: "30", 50: "30", 75: "45" };

/** The zone in a title such as `Time (UTC+3)`, all of it, whether or not it is one that can be used. */
function zoneInTitle(title: string): string | undefined {
  const text = title.normalize("NFKC").replace(/[\u2212\u2013]/g, "-");
  const place = /[([]\s*([A-Z][a-z]+\/[A-Z][\w/+-]+)\s*[)\]]/.exec(text)?.[1];
  if (place) return place;
  const offset = /(?<![a-z])(?:UTC|GMT)(?![a-z])(?:[\s_]*[+\d-][^)\]]*)?|(?<=[([]\s*)[+-]\d[^)\]]*/i.exec(
    text,
  );
  if (!offset) return /[([]\s*([A-Z]{1,4}T|MSK|WIB|[Ll]ocal)\b/.exec(text)?.[1];
  return offset[0]
    .toUpperCase()
    .replace(/[\s_]|H$/g, "")
    .replace(
      /[.,](\d+)$/,
      (_, part: string) => `:${PARTS_OF_HOUR[part] ?? (/^(?:00|30|45)$/.test(part) ? part : "?")}`,
    );
}

/** The zone of dates that name none. A title's own comes before the option, as a date's own does. */
export function zoneOfTitles(
  titles: readonly string[],
  given: string | undefined,
  place: string,
  notes: Notes,
): string | undefined {
  const named = titles.flatMap((title) => zoneInTitle(title) ?? []);
  const [zone] = named;
  if (zone === undefined) return given;
  const shown = titles.map(quote).join(" and ");
  // Intl knows some abbreviations, but IST and CST each stand for several zones.
  const isUsable = /^(?:UTC|GMT|[+-])|\//.test(zone) && zoneOf(zone) && new Set(named).size === 1;
  if (!isUsable) {
    if (given !== undefined) return given;
    throw new Flaw(
      `the zone in ${shown} is not one that can be told. Set timeZone to a zone such as Europe/Moscow or an offset such as +03:00.`,
    );
  }
  const [winter, summer] = [Date.UTC(2025, 0, 15), Date.UTC(2025, 6, 15)];
  if (given !== undefined && [winter, summer].some((at) => zoneOf(zone)?.(at)[0] !== zoneOf(given)?.(at)[0]))
    notes.warn(
      "doubtful zones",
      () =>
        `${place}: the dates are read as ${zone}, as ${shown} says, and not as timeZone's ${given}. If the title is wrong, take the zone out of it.`,
    );
  return zone;
}

export interface RateUnit {
  readonly name: string;
  readonly size: Decimal;
}

/** The unit that a title gives its rates, if they are not plain fractions. */
export function rateUnit(title = ""): RateUnit | undefined {
  const text = title.normalize("NFKC");
  if (/(?<![a-z])(?:ap[ry]|ann|year|yr|1y|p\.?a(?![a-z])|daily|day|month|week)/i.test(text))
    throw new Flaw(
      `${quote(title)} is not the rate of one settlement. Give what was paid at each, as a fraction such as 0.0001, in a column named rate.`,
    );
  if (/(?<![a-z])(?:bps?(?![a-z])|basis)|‱/i.test(text))
    return { name: "basis points", size: Decimal.from("0.0001") };
  if (text.includes("‰")) return { name: "thousandths", size: Decimal.from("0.001") };
  return /%|pct|percent/i.test(text) ? { name: "percent", size: Decimal.from("0.01") } : undefined;
}
