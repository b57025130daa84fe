import { expect, it } from "vitest";
import { LINEAR } from "../support.js";
import { openBinance } from "./support.js";

/** Answers each ping of the sockets with the next frame, so that a test can push what it likes. */
async function pushing(silenceMs = 1000) {
  const opened = await openBinance({ config: { streams: { silenceMs } } });
  const frames: object[] = [];
  opened.meddling.answer = ({ method }) => (method === "LIST_SUBSCRIPTIONS" ? frames.shift() : undefined);
  return { ...opened, frames };
}

function collect<A>(stream: AsyncIterable<A>): A[] {
  const values: A[] = [];
  void (async () => {
    for await (const value of stream) values.push(value);
  })();
  return values;
}

it.each([
  ["bids", "b", -1],
  ["asks", "a", 1],
] as const)("shows no %s from beyond the edge of its snapshot", async (side, field, way) => {
  const { exchange, pass, stub, frames, sent } = await pushing(60_000);
  const ladder = (from: number, step: number) =>
    Array.from({ length: 1000 }, (_, index) => [String(from + step * index), "1"]);
  let book = { lastUpdateId: 1e9, bids: ladder(59_999, -1), asks: ladder(60_001, 1) };
  stub("GET /fapi/v1/depth", () => Response.json(book));
  const books = collect(exchange.watchOrderBook(LINEAR, { depth: 2 }));
  await pass(3000);

  const change = (id: number, levels: string[][]) => ({
    stream: "btcusdt@depth@100ms",
    data: { U: id, u: id, pu: id - 1, b: [], a: [], [field]: levels },
  });
  // A far level changes, and then every level of the snapshot is taken.
  const swept = book[side].map(([price = ""]) => [price, "0"]);
  frames.push(change(1e9 + 1, [[String(60_000 + way * 5000), "7"]]), change(1e9 + 2, swept));
  book = { ...book, lastUpdateId: 1e9 + 2, [side]: ladder(60_000 + way * 1001, way) };
  await pass(50_000);

  const tops = new Set(books.map((each) => each[side].map(({ price }) => String(price)).join()));
  expect([...tops]).toEqual(way < 0 ? ["59999,59998", "58999,58998"] : ["60001,60002", "61001,61002"]);
  expect(sent("GET /fapi/v1/depth")).toHaveLength(2);
});

it("lets no older push of a position or a balance undo a newer", async () => {
  const { exchange, pass, frames } = await pushing();
  const [positions, accounts] = [collect(exchange.watchPositions()), collect(exchange.watchAccount())];
  await pass(10_000);
  const update = (T: number, pa: string, wb: string) => ({
    e: "ACCOUNT_UPDATE",
    T,
    a: { B: [{ a: "USDT", wb }], P: [{ s: "BTCUSDT", ps: "BOTH", pa, ep: "60000" }] },
  });
  const now = exchange.now();
  frames.push(update(now, "2", "98"), update(now - 5, "1", "99"));
  await pass(2500);
  expect(frames).toEqual([]);
  expect(String(positions.at(-1)?.[0]?.quantity)).toBe("2");
  expect(String(accounts.at(-1)?.balances.find(({ currency }) => currency === "USDT")?.total)).toBe("98");
});
