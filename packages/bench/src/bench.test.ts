import { describe, expect, it } from "vitest";
import { checkAck, checkAcks, checkBook, checkEntries } from "./clients/checks.js";
import { readOptions } from "./harness/options.js";
import { againstPeers, withSpread } from "./harness/tables.js";
import { ACK_PREFIX, deltaAt, snapshot } from "./scenario.js";
import { accept } from "./server/v5.js";
import { checkSignature } from "./server/venue.js";

describe("a client that does less is caught", () => {
  const entry = { id: "7", side: "buy", price: "64000.0", quantity: "0.010" } as const;

  it("by its rows", () => {
    checkEntries([{ id: "7", side: "Buy", price: 64000, quantity: 0.01 }], [entry]);
    expect(() => checkEntries([], [entry])).toThrow("0 rows, not 1");
    expect(() => checkEntries([{ ...entry, price: "6400" }], [entry])).toThrow("at 6400");
    expect(() => checkAck(undefined)).toThrow("no order");
    expect(() => checkAcks([ACK_PREFIX, ACK_PREFIX], 2)).toThrow("1 orders, not 2");
  });

  it("by its book", () => {
    const book = snapshot();
    expect([book.bids.length, book.asks.length]).toEqual([200, 200]);
    expect(new Set([...deltaAt(2).bids, ...deltaAt(2).asks].map(([price]) => price)).size).toBe(10);
    checkBook(book, 1);
    expect(() => checkBook(book, 2)).toThrow("Among the bids");
    expect(() => checkBook({ ...book, asks: book.asks.slice(0, 25) }, 1)).toThrow("25 asks, not 200");
  });

  it("by the server", () => {
    const order = {
      category: "linear",
      symbol: "BTCUSDT",
      side: "Buy",
      orderType: "Limit",
      price: "64000.5",
    };
    expect(() => accept({ ...order, qty: "0.01" })).toThrow("qty is 0.01, not 0.012");
    expect(() => checkSignature("bench-key-0123456789", "00", "message")).toThrow("signature");
  });
});

it("judges against the better peer", () => {
  const medians = new Map([
    ["perpkit", 90],
    ["direct", 75],
    ["ccxt", 200],
    ["bybit-api", 100],
    ["floor", 10],
  ] as const);
  const targets = { perpkit: { limit: 1 }, direct: { limit: 0.7 } };
  expect(againstPeers("perpkit", medians, targets)).toEqual(["0.90", "≤ 1: met"]);
  const ofCcxt = { perpkit: { limit: 0.5, of: "ccxt" } } as const;
  expect(againstPeers("perpkit", medians, ofCcxt)).toEqual(["0.90", "0.45 of ccxt ≤ 0.5: met"]);
  expect(againstPeers("direct", medians, targets)).toEqual(["0.75", "≤ 0.7: **missed**"]);
  expect(againstPeers("perpkit", new Map([["perpkit", 90]]), targets)).toEqual(["", ""]);
  expect(withSpread([40, 1000, 2, 10])).toBe("25.0 (2.00–1000)");
});

it("names a wrong flag", () => {
  expect(() => readOptions(["--only", "plaice"], ["place"])).toThrow(
    '--only has "plaice". Use any of: place.',
  );
  expect(() => readOptions(["--rounds", "0"], ["place"])).toThrow("--rounds must be a whole number");
});
