import fc from "fast-check";
import { Decimal, type Order } from "perpkit";
import { expect, it } from "vitest";
import { INVERSE, LINEAR, VENUES, type VenueName } from "../support.js";
import { openVirtual } from "../virtual.js";

const side = fc.constantFrom("buy", "sell");
const lots = fc.integer({ min: 1, max: 25 });
const ticks = fc.integer({ min: -3000, max: 3000 });

const step = fc.oneof(
  fc.record({ do: fc.constant("market"), side, lots, reduceOnly: fc.boolean() }),
  fc.record({
    do: fc.constant("limit"),
    side,
    lots,
    ticks: fc.oneof(ticks, fc.integer({ min: -3, max: 3 })),
    timeInForce: fc.constantFrom("gtc", "gtc", "ioc", "fok", "post_only"),
    reduceOnly: fc.boolean(),
  }),
  fc.record({ do: fc.constant("stop"), side, lots, ticks: ticks.filter((count) => count !== 0) }),
  fc.record({ do: fc.constant("cancel"), which: fc.nat() }),
  fc.record({ do: fc.constant("target"), lots: fc.integer({ min: -20, max: 20 }) }),
  fc.record({ do: fc.constant("price"), ticks }),
  fc.record({ do: fc.constant("hit"), side, lots, ticks }),
  fc.record({ do: fc.constant("funding") }),
);

/** Plays steps on one venue, and returns all that the strategy could see of the outcome. */
async function play(venue: VenueName, symbol: string, positionMode: "one_way" | "hedge", steps: any[]) {
  // In virtual time, because a move that meets slow reads closes in two parts.
  const { time, engine, exchange } = await openVirtual(venue, {
    seed: 7,
    simulator: { orderCaps: false, positionMode },
  });
  const size = (count: number) => Decimal.from(symbol === LINEAR ? "0.1" : "1000").mul(count);
  let price = Decimal.from(60_000);
  const away = (count: number) => price.add(Decimal.from("0.1").mul(count));
  const placed: Order[] = [];
  const place = async (request: any) => void placed.push(await exchange.placeOrder({ symbol, ...request }));

  // Venues differ on an order that meets one of the account's own (`selfTradeCancelsMaker`), so own orders that
  // a step could make meet are canceled first.
  function clearWayFor(step: any) {
    const open = engine.openOrders();
    const moves = step.do === "price" || step.do === "hit";
    const side = step.do === "target" ? undefined : step.side;
    const firing = open.filter(({ status }) => status === "untriggered");
    const meets = (resting: any, side: string | undefined, limit: Decimal | undefined) =>
      resting.status !== "untriggered" &&
      resting.side !== side &&
      (limit
        ? limit.cmp(resting.price) !== (side === "buy" ? -1 : 1)
        : resting.price.sub(price).abs().lt(50));
    const isInTheWay = (resting: any) =>
      moves
        ? firing.some((trigger) => meets(resting, trigger.side, trigger.price))
        : ["market", "limit", "target"].includes(step.do) &&
          meets(resting, side, step.do === "limit" ? away(step.ticks) : undefined);
    for (const { id } of open.filter(isInTheWay)) engine.cancelOrder({ id });
  }

  const actions: Record<string, (step: any) => unknown> = {
    market: (s) => place({ type: "market", side: s.side, quantity: size(s.lots), reduceOnly: s.reduceOnly }),
    limit: ({ side, timeInForce, reduceOnly, ...s }) =>
      place({ type: "limit", side, timeInForce, reduceOnly, quantity: size(s.lots), price: away(s.ticks) }),
    stop: (s) =>
      place({
        type: "limit",
        side: s.side,
        quantity: size(s.lots),
        price: away(s.ticks),
        trigger: { price: away(s.ticks), direction: s.ticks > 0 ? "rising" : "falling" },
      }),
    cancel: (s) => placed.length && exchange.cancelOrder(placed[s.which % placed.length]!),
    target: (s) => exchange.moveToPosition(symbol, size(s.lots)),
    price(s) {
      price = away(s.ticks);
      engine.setPrice(symbol, price);
    },
    hit: (s) => engine.trade(symbol, { side: s.side, price: away(s.ticks), quantity: size(s.lots) }),
    funding: () => engine.settleFunding(symbol, "0.0001"),
  };

  const run = async () => {
    const outcomes = [];
    for (const each of steps) {
      clearWayFor(each);
      outcomes.push(
        await Promise.resolve(actions[each.do]!(each)).then(
          () => "done",
          (error) => error.kind ?? Promise.reject(error),
        ),
      );
    }
    const { balances } = await exchange.getAccount();
    const { total, equity } = balances.find(({ currency }) => currency === exchange.market(symbol).settle)!;
    const fills = await exchange.getFills({ symbol });
    const open = await exchange.getOpenOrders({ symbol });
    return {
      outcomes,
      fills: fills.map((fill) => [fill.side, fill.price, fill.quantity, fill.fee, fill.liquidity].join(" ")),
      open: open
        .map((order) => [order.side, order.status, order.price, order.quantity, order.filled].join(" "))
        .sort(),
      net: String(await exchange.getNetPosition(symbol)),
      balance: `${total} ${equity}`,
    };
  };
  return time.run(run, { limitMs: 3_600_000 }).finally(() => time.run(exchange.close()));
}

const WITH_LINEAR = VENUES.filter((venue) => venue !== "bybit-legacy");

it.each([
  [INVERSE, "one_way", VENUES],
  [LINEAR, "one_way", WITH_LINEAR],
  [LINEAR, "hedge", WITH_LINEAR],
] as const)("random trading in %s, %s, ends the same on every venue", async (symbol, mode, venues) => {
  let fillCount = 0;
  const agrees = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 40 }), async (steps) => {
    const [first, ...others] = await Promise.all(venues.map((venue) => play(venue, symbol, mode, steps)));
    for (const [index, other] of others.entries()) expect(other, venues[index + 1]).toEqual(first);
    fillCount += first!.fills.length;
  });
  await fc.assert(agrees, { seed: 20_261_221, numRuns: 15, endOnFailure: true });
  expect(fillCount).toBeGreaterThan(100);
});
