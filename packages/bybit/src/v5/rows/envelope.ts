import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";

/** One page of a list. Pass `nextPageCursor` back as `cursor`, unchanged. */
export interface Listed<A> extends Row {
  readonly list: A[];
  readonly nextPageCursor: string | undefined;
}

/** The same, under the name that deposits and withdrawals use. */
export interface AssetPage<A> extends Row {
  readonly rows: A[];
  readonly nextPageCursor: string | undefined;
}

/** The payload of a reply, which REST puts under `result` and the trade socket under `data`. */
export function result<A>(payload: Codec<A>): Codec<A> {
  const rest = codec.field("result", payload);
  const socket = codec.field("data", payload);
  return codec.byShape((body) => (isRecord(body) && "op" in body ? socket : rest));
}

export function listed<A>(item: Codec<A>): Codec<Listed<A>> {
  return result(
    codec.row<Listed<A>>({ list: codec.list(item), nextPageCursor: codec.optional(codec.string) }),
  );
}

export function assetPage<A>(item: Codec<A>): Codec<AssetPage<A>> {
  return result(
    codec.row<AssetPage<A>>({ rows: codec.list(item), nextPageCursor: codec.optional(codec.string) }),
  );
}
