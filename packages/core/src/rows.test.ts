import { toUnion } from "fp-ts/lib/Either.js";
import { expect, it } from "vitest";
import { decode } from "./codecs/codec.js";
import { field, integer, list } from "./codecs/index.js";
import { amendError, ExchangeError, isRowError } from "./errors.js";

const failure = (rows: unknown) => toUnion(decode(field("rows", list(integer)), { rows })) as ExchangeError;

it("tells a row's error from a reply's, also in a copy with other words", () => {
  expect(isRowError(failure([1, "x"]))).toBe(true);
  expect(isRowError(amendError(failure([1, "x"]), { message: "No." }))).toBe(true);
  expect(isRowError(failure("The row of BTC"))).toBe(false);
  expect(isRowError(new ExchangeError("bad_reply", "The row of BTC is unreadable at 0."))).toBe(false);
});
