// Topics whose frames hold rows, of which one can be unreadable by itself.

import { ExchangeError } from "@perpkit/core";
import {
  type Codec,
  decode,
  type Emit,
  isLeft,
  type Result,
  type Sink,
  type Topic,
} from "@perpkit/core/adapter";
import type { Separate } from "../../common.js";

/** Each row that cannot be read is reported here, once for all who share the topic. */
export function rowTopic<Row>(
  name: string,
  frame: Codec<Separate<Row>[]>,
  emit: Emit,
): Topic<Separate<Row>[]> {
  function read(input: unknown): Result<Separate<Row>[]> {
    const rows = decode(frame, input, `A frame of ${name}`);
    for (const row of isLeft(rows) ? [] : rows.right)
      if (row instanceof ExchangeError) emit({ type: "row_skipped", reason: `${name}: ${row.message}` });
    return rows;
  }
  return { name, kind: "events", reader: () => read };
}

/** Hands on the rows that were read. What is missing counts as a gap, which core fills by REST or reports. */
export function readableOnly<Row>(sink: Sink<Row[]>): Sink<Separate<Row>[]> {
  return {
    ...sink,
    next(rows) {
      const readable = rows.filter((row): row is Row => !(row instanceof ExchangeError));
      if (readable.length < rows.length) sink.live();
      sink.next(readable);
    },
  };
}
