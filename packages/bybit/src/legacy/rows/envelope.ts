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

function isEmpty(input: unknown): boolean {
  return input === null || (isRecord(input) && Object.keys(input).length === 0);
}

/**
 * A `result` that holds a list under `key`. With no rows, either may be null. A result that holds other things
 * but no list is unreadable, lest it pass for "no orders".
 */
export function holding<A>(key: string, payload: Codec<A>): Codec<A> {
  const withList = (input: unknown): unknown => {
    if (isEmpty(input)) return { [key]: [] };
    return isRecord(input) && input[key] === null ? { ...input, [key]: [] } : input;
  };
  return result(codec.prepared(withList, payload));
}

/** A row that is absent if `result` is null or has nothing in it. */
export function ifAny<A>(item: Codec<A>): Codec<A | undefined> {
  return result(codec.prepared((input) => (isEmpty(input) ? undefined : input), codec.optional(item)));
}

export function paged<A>(item: Codec<A>): Codec<Paged<A>> {
  const count = codec.optional(codec.integer);
  return holding(
    "data",
    codec.row<Paged<A>>({
      data: codec.list(item),
      current_page: count,
      last_page: count,
      total: count,
    }),
  );
}
