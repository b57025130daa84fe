import type { MarketKind } from "@perpkit/core";
import type { Codec, Effect, Endpoint } from "@perpkit/core/adapter";

type Weight<Params> = number | ((params: Params) => number);

/** An endpoint with what it costs. */
export interface Priced<Params = never, Reply = unknown> extends Endpoint<Params, Reply> {
  readonly weight: Weight<Params>;
  /** What it adds to the ten-second count of orders. It then adds one to the minute's. */
  readonly orders?: number | undefined;
}

export interface OnSymbol {
  readonly symbol: string;
}

export interface AnySymbol {
  readonly symbol?: string | undefined;
}

/** COIN-M can be asked for every contract of a pair, such as `BTCUSD`. */
export interface AnyPair extends AnySymbol {
  readonly pair?: string | undefined;
}

/** Epoch milliseconds, both included. */
export interface Timed {
  readonly startTime?: number | undefined;
  readonly endTime?: number | undefined;
  readonly limit?: number | undefined;
}

/** Makes the endpoints of one family. A name is taken to be under `v1` unless it has a version. */
export interface Definer {
  publicRead<P, R>(name: string, weight: Weight<P>, reply: Codec<R>): Priced<P, R>;
  privateRead<P, R>(name: string, weight: Weight<P>, reply: Codec<R>): Priced<P, R>;
  write<P, R>(
    method: Endpoint["method"],
    name: string,
    effect: Effect,
    weight: number,
    reply: Codec<R>,
  ): Priced<P, R>;
}

export function definer(kind: MarketKind): Definer {
  const pathOf = (name: string): string =>
    `/${kind === "linear" ? "fapi" : "dapi"}/${/^v\d\//.test(name) ? "" : "v1/"}${name}`;
  const read =
    (signed: boolean): Definer["publicRead"] =>
    (name, weight, reply) => ({ method: "GET", path: pathOf(name), signed, effect: "read", weight, reply });
  return {
    publicRead: read(false),
    privateRead: read(true),
    write: (method, name, effect, weight, reply) => ({
      method,
      path: pathOf(name),
      signed: true,
      effect,
      weight,
      reply,
    }),
  };
}

/** The weight of a list that costs more when no symbol is named. */
export function bySymbol(one: number, all: number): (params: AnySymbol) => number {
  return ({ symbol }) => (symbol === undefined ? all : one);
}

/** The same endpoint, read by another codec. */
export function readAs<Params, A>(endpoint: Priced<Params, unknown>, reply: Codec<A>): Priced<Params, A> {
  return { ...endpoint, reply };
}
