import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";

/** One numbered page. Early revisions count rows in `total`, and the last counts pages in `last_page`. */
export interface Paged<A> extends Row {
  readonly data: A[];
  readonly current_page: number | undefined;
  readonly last_page: number | undefined;
  readonly total: number | undefined;
}

export function result<A>(payload: Codec<A>): Codec<A> {
  return codec.field("result", payload);
}

export function listed<A>(item: Codec<A>): Codec<A[]> {
  return result(codec.listOrNone(item));
}

/** `result` may be null on a success, which is read as an object with nothing in it. */
export function orEmpty<A>(payload: Codec<A>): Codec<A> {
  return result(codec.prepared((input) => input ?? {}, payload));
}

/** A row that is absent if `result` is null or has nothing in it. */
export function ifAny<A>(item: Codec<A>): Codec<A | undefined> {
  return result(
    codec.prepared(
      (input) => (isRecord(input) && Object.keys(input).length === 0 ? undefined : input),
      codec.optional(item),
    ),
  );
}

export function paged<A>(item: Codec<A>): Codec<Paged<A>> {
  const count = codec.optional(codec.integer);
  return orEmpty(
    codec.row<Paged<A>>({
      data: codec.listOrNone(item),
      current_page: count,
      last_page: count,
      total: count,
    }),
  );
}
