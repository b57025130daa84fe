// Channels whose frames hold rows, of which one can be unreadable by itself.

import { ExchangeError, type Market } from "@perpkit/core";
import { codec, decode, type Result, type Sink, type Topic } from "@perpkit/core/adapter";
import { rows, type Separate } from "../rows/envelope.js";
import type { Session } from "../session.js";

const FRAME = rows(codec.unknown);

/** Gives the rows undecoded, as those who share a channel read it differently. */
export function rowTopic(name: string): Topic<unknown[]> {
  const read = (frame: unknown): Result<unknown[]> => decode(FRAME, frame, `A frame of ${name}`);
  return { name, kind: "events", reader: () => read };
}

/** Reports the rows that could not be read. They count as a gap, which core fills by REST. */
export function readable<Row>(
  { emit }: Session,
  name: string,
  all: Separate<Row>[],
  sink: Pick<Sink<never>, "live">,
): Row[] {
  const errors = all.filter((row) => row instanceof ExchangeError);
  for (const { message } of errors) emit({ type: "row_skipped", reason: `${name}: ${message}` });
  if (errors.length > 0) sink.live();
  return all.filter((row): row is Row => !(row instanceof ExchangeError));
}

/** A row of a market that has been listed since we connected is left to REST, which loads the market first. */
export function knownMarket(
  { markets }: Session,
  id: string,
  sink: Pick<Sink<never>, "live">,
): Market | undefined {
  const market = markets.byId(id);
  if (market) return market;
  void markets.mapRows([id], String, String, { detached: true, background: true });
  sink.live();
  return undefined;
}
