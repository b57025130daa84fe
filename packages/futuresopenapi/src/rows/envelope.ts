import { type Codec, codec, fail, isRecord, type NumberedPage, ok, type Result } from "@perpkit/core/adapter";

/** A success comes bare, or wrapped as `{ code: "0", data }`. Which it is varies by call and by brand. */
export function payload<A>(content: Codec<A>): Codec<A> {
  const wrapped = codec.field("data", content);
  return codec.byShape((body) => (isRecord(body) && "code" in body ? wrapped : content));
}

function isEmpty(input: unknown): boolean {
  return input === null || input === undefined || (isRecord(input) && Object.keys(input).length === 0);
}

/** An empty list comes as `null` or as `{}`. */
export function listed<A>(item: Codec<A>): Codec<A[]> {
  return payload(codec.prepared((input) => (isEmpty(input) ? [] : input), codec.list(item)));
}

/** One row, which comes by itself, as a list of one, or not at all. */
export function oneIfAny<A>(item: Codec<A>): Codec<A | undefined> {
  const only = (input: unknown): unknown => (Array.isArray(input) ? input[0] : input);
  return payload(
    codec.prepared((input) => (isEmpty(only(input)) ? undefined : only(input)), codec.optional(item)),
  );
}

/**
 * An object that holds a list under `key`. With no rows the list may be null, or be left out of an object that
 * is empty or only counts. Any other object without it is unreadable, lest it pass for "no positions".
 */
export function holding<A>(key: string, content: Codec<A>): Codec<A> {
  const withList = (input: unknown): unknown => {
    if (isEmpty(input)) return { [key]: [] };
    const mayBeBare = isRecord(input) && [key, "count", "total"].some((name) => name in input);
    return mayBeBare ? { ...input, [key]: input[key] ?? [] } : input;
  };
  return payload(codec.prepared(withList, content));
}

/** One page of such a list. A first page that counts rows and has none must not pass for an empty list. */
export function numbered<A>(page: number, rows: readonly A[], total = 0): Result<NumberedPage<A>> {
  return page === 1 && rows.length === 0 && total > 0
    ? fail("bad_reply", `The reply counts ${total} rows, and has none.`)
    : ok({ rows, total });
}

/** A success that says nothing more. It must still look like one, or any JSON at all would pass for it. */
export const confirmed: Codec<void> = codec.mapped(
  codec.field("code", codec.oneOf({ 0: true })),
  () => undefined,
);
