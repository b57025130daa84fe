import { type Codec, codec, isRecord } from "@perpkit/core/adapter";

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

/** An object whose every field is optional, and which may be `null` as a whole. */
export function orEmpty<A>(content: Codec<A>): Codec<A> {
  return payload(codec.prepared((input) => input ?? {}, content));
}

/** A success that says nothing more. It must still look like one, or any JSON at all would pass for it. */
export const confirmed: Codec<void> = codec.mapped(
  codec.field("code", codec.oneOf({ 0: true })),
  () => undefined,
);
