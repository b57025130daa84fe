import { describe, expect, it } from "vitest";
import { Closing } from "../../packages/cli/src/flatten/closing.js";
import { failureOf, LINEAR } from "../support.js";
import { openVirtual } from "../virtual.js";
import { BUY, CLOSE, openOkx, refusal } from "./support.js";

const ISOLATED_BEFORE = { simulator: { marginMode: "isolated" }, config: { marginMode: "cross" } } as const;
const RESTING = { ...BUY, type: "limit", price: "59000" } as const;
const FALLING = { price: "59000", direction: "falling" } as const;

const modesOf = (bodies: { tdMode: string }[]) => bodies.map(({ tdMode }) => tdMode);

it("sends a stop in the mode of a position that was opened after connecting", async () => {
  const { exchange, engine, run, bodiesTo } = await openOkx(ISOLATED_BEFORE);
  engine.placeOrder(BUY);
  await run(exchange.placeOrder({ ...CLOSE, trigger: FALLING }));
  expect(modesOf(bodiesTo("/trade/order-algo"))).toEqual(["isolated"]);
});

it.each([
  ["an order", RESTING],
  ["a trigger", { ...BUY, trigger: FALLING }],
])("follows %s from before a restart into the position that it opens", async (_, entry) => {
  const { exchange, engine, simulator, time, connectAnother } = await openVirtual("okx");
  await time.run(exchange.setMarginMode("isolated", { symbol: LINEAR }));
  await time.run(exchange.placeOrder(entry));
  const restarted = await connectAnother();
  engine.setPrice(LINEAR, "58000");
  await time.run(restarted.sleep(60_000));
  const before = simulator.requests.length;
  await time.run(restarted.placeOrder({ ...BUY, side: "sell" }));
  const orders = simulator.requests.slice(before).filter(({ method }) => method === "POST");
  expect(modesOf(orders.map(({ body }) => JSON.parse(body)))).toEqual(["isolated"]);
  expect(engine.positions()).toEqual([]);
});

it("goes back to the config's mode once the position that it followed has ended", async () => {
  const { exchange, engine, run, bodiesTo } = await openOkx(ISOLATED_BEFORE);
  engine.placeOrder(BUY);
  await run(exchange.getPositions());
  await run(exchange.placeOrder(CLOSE));
  await run(exchange.sleep(10_000));
  await run(exchange.placeOrder(BUY));
  expect(modesOf(bodiesTo("/trade/order"))).toEqual(["isolated", "cross"]);
});

describe("setMarginMode", () => {
  it.each([
    ["an order rests", RESTING],
    ["a trigger waits", { ...BUY, trigger: FALLING }],
    ["a position does not show yet", BUY],
  ])("is refused while %s in the other mode", async (_, request) => {
    const { exchange, run } = await openOkx({ lag: { ordersMs: 3000, positionsMs: 3000 } });
    await run(exchange.placeOrder(request));
    const failure = await failureOf(run(exchange.setMarginMode("isolated", { symbol: LINEAR })));
    expect(failure.kind).toBe("rejected");
  });

  it("takes along the leverage that was set before it", async () => {
    const { exchange, run, read } = await openOkx();
    await run(exchange.setLeverage(LINEAR, 2));
    await run(exchange.setMarginMode("isolated", { symbol: LINEAR }));
    await run(exchange.placeOrder(BUY));
    expect(await read(exchange.getPositions())).toMatchObject([{ marginMode: "isolated", leverage: "2" }]);
  });
});

describe.each([
  [20, 10],
  [15, 15],
])("a long of %i cross and %i isolated contracts", (cross, isolated) => {
  async function openSplit() {
    const { exchange, engine, edit, stub, run } = await openOkx();
    const held: Record<string, number> = { cross, isolated };
    engine.placeOrder({ ...BUY, quantity: "0.3" });
    await run(exchange.sleep(60_000));
    edit("GET /account/positions", (rows) =>
      rows.flatMap((row) =>
        Object.entries(held).map(([mgnMode, pos]) => ({ ...row, mgnMode, pos: String(pos) })),
      ),
    );
    stub("POST /trade/order", ({ tdMode, sz, clOrdId }) => {
      const left = (held[tdMode] ?? 0) - Number(sz);
      if (left < 0) return refusal(held[tdMode] ? "51112" : "51169");
      held[tdMode] = left;
      const { id } = engine.placeOrder({ ...CLOSE, quantity: String(sz / 100), clientOrderId: clOrdId });
      return { code: "0", msg: "", data: [{ sCode: "0", ordId: id, clOrdId }] };
    });
    return { exchange, run, held };
  }

  it("is closed by a move, with an order for each", async () => {
    const { exchange, run, held } = await openSplit();
    expect(await run(exchange.moveToPosition(LINEAR, 0))).toHaveLength(2);
    expect(held).toEqual({ cross: 0, isolated: 0 });
  });

  it("is closed by flatten, which goes on after a trimmed order", async () => {
    const { exchange, run, held } = await openSplit();
    const now = () => exchange.now();
    const session: any = { exchange, now, lateness: { positionsMs: 5000 } };
    const [whole] = await run(exchange.getPositions());
    const closing = new Closing(session, whole!);
    await run(closing.close(whole!.quantity));
    const [rest] = await run(exchange.getPositions());
    expect(closing.isDue(rest!.quantity, now())).toBe(true);
    await run(closing.close(rest!.quantity));
    expect([held, String(closing.closed)]).toEqual([{ cross: 0, isolated: 0 }, "0.3"]);
  });
});
