import { DAY_MS } from "@perpkit/core/adapter";

/** The moments, earliest first, at which a zone's clocks show a time: none or two where they are changed. */
export type Zone = (wall: number) => readonly number[];

/** The milliseconds that `Z`, `UTC+3` or `-05:30` is ahead of UTC. */
export function offsetOf(text: string): number | undefined {
  const match = /^(?:Z|(?:UTC|GMT)?(?:\s*([+-])(\d\d?)(?::?([0-5]\d))?(?::(\d\d))?)?)$/i.exec(text);
  if (!match || text === "" || Number(match[2]) > 18) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** Gives `undefined` for a name that is neither an offset nor in the time zone database. */
export function zoneOf(name: string): Zone | undefined {
  const fixed = offsetOf(name);
  if (fixed !== undefined) return (wall) => [wall - fixed];
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (time: number): number => offsetOf(format.format(time).replace(/^.*(?=GMT)/, "")) ?? 0;
  // Intl is slow, so it is asked about single rows only in the days around a change of the clocks.
  let [day, before, later] = [Number.NaN, 0, 0];
  return (wall) => {
    if (Math.floor(wall / DAY_MS) !== day) {
      day = Math.floor(wall / DAY_MS);
      [before, later] = [offsetAt((day - 1) * DAY_MS), offsetAt((day + 2) * DAY_MS)];
    }
    if (before === later) return [wall - before];
    return [wall - before, wall - later].filter((time) => time + offsetAt(time) === wall);
  };
}
