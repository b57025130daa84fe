import { Decimal, type DecimalInput, type ErrorKind, ExchangeError } from "@perpkit/core";

/** Why the engine refused a call. It is the `code` of the ExchangeError, for a front to translate. */
export type EngineRefusal =
  | "bad_value"
  | "unknown_symbol"
  | "inactive"
  | "price_step"
  | "quantity_step"
  | "too_small"
  | "too_large"
  | "notional"
  | "too_valuable"
  | "duplicate"
  | "nothing_to_reduce"
  | "funds"
  | "post_only"
  | "fok"
  | "already_above"
  | "already_below"
  | "stop_reached"
  | "unknown_order"
  | "finished"
  | "below_filled"
  | "leverage"
  | "busy"
  | "no_position"
  | "not_isolated"
  | "margin";

const KINDS: Partial<Record<EngineRefusal, ErrorKind>> = {
  inactive: "rejected",
  duplicate: "duplicate",
  nothing_to_reduce: "rejected",
  funds: "insufficient_funds",
  post_only: "rejected",
  fok: "rejected",
  unknown_order: "not_found",
  finished: "not_open",
  busy: "rejected",
  no_position: "rejected",
  not_isolated: "rejected",
  margin: "rejected",
};

export function refuse(code: EngineRefusal, message: string): never {
  throw new ExchangeError(KINDS[code] ?? "invalid_request", message, { code });
}

export function positive(value: DecimalInput | undefined, name: string): Decimal {
  const number = Decimal.parse(value);
  if (number?.isPositive()) return number;
  return refuse("bad_value", `${name} must be a decimal above 0, not ${String(value)}.`);
}

export function oneOf<const A>(value: A, names: readonly A[], name: string): A {
  if (names.includes(value)) return value;
  return refuse("bad_value", `${name} must be one of ${names.join(", ")}, not ${String(value)}.`);
}
