import { fail } from "perpkit/adapter";
import { describe, expect, test } from "vitest";
import { BUY, brief, collect, openDesk, TRIGGER } from "./desk.js";

function orderings<A>(items: A[]): A[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, index) => orderings(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

describe.each(["trigger", "child"] as const)(
  "streams of two books, in which the %s names the other",
  (naming) => {
    test.each([true, false])("show one order in whatever order pushes come (ours: %s)", async (isOurs) => {
      for (const ordering of orderings([0, 1, 2, 3])) {
        const { exchange, run, pass, add, fire, trade, push } = await openDesk({ naming });
        const [orders, fills] = [collect(exchange.watchOrders()), collect(exchange.watchFills())];
        await pass(100);
        if (isOurs) await run(exchange.placeOrder(TRIGGER));
        else add(TRIGGER);
        const { row, child } = fire("T1");
        const { order, fill } = trade(child.id);
        const frames = [
          ["triggers", row],
          ["orders", child],
          ["orders", order],
          ["fills", fill],
        ] as any[];
        for (const index of ordering) {
          push(frames[index][0], frames[index][1]);
          await pass(1);
        }
        await pass(1000);
        expect([["T1 filled"], ["T1 open", "T1 filled"]]).toContainEqual(brief(orders));
        expect(fills).toMatchObject([{ id: fill.id, orderId: "T1" }]);
        await run(exchange.close());
      }
    });

    test("pass on a fill that comes before its order's acknowledgement, with no request", async () => {
      const { exchange, run, pass, add, trade, push, before, calls } = await openDesk({ naming });
      const fills = collect(exchange.watchFills());
      await pass(100);
      calls.length = 0;
      before.placeOrder = (terms) => {
        push("fills", trade(add(terms).id).fill);
        return { _tag: "Right", right: { id: "O1" } };
      };
      await run(exchange.placeOrder(BUY));
      await pass(1);
      expect(fills).toMatchObject([{ orderId: "O1" }]);
      await pass(1000);
      expect(calls).toEqual(["placeOrder"]);
    });

    test("fetch a fill whose trigger could not be read, and never give the child's id", async () => {
      const { exchange, pass, add, fire, trade, push, before } = await openDesk({ naming });
      const fills = collect(exchange.watchFills());
      await pass(100);
      before.getTrigger = () => fail("unavailable", "Down.");
      push("fills", trade(fire(add(TRIGGER).id).child.id).fill);
      await pass(1000);
      expect(fills).toEqual([]);
      before.getTrigger = undefined;
      await pass(10_000);
      expect(fills).toMatchObject([{ orderId: "T1" }]);
    });

    test("catch up when the triggers' socket alone was down, and let go of both", async () => {
      const { exchange, run, pass, add, sinks } = await openDesk({ naming });
      const orders = collect(exchange.watchOrders());
      await pass(100);
      for (const sink of sinks.triggers) sink.stale();
      add(TRIGGER);
      for (const sink of sinks.triggers) sink.live();
      await pass(100);
      expect(brief(orders)).toEqual(["T1 untriggered"]);
      await run(exchange.close());
      expect(sinks.triggers.size + sinks.orders.size).toBe(0);
    });

    test("show each step once when polled", async () => {
      const { exchange, pass, add, fire, trade } = await openDesk({ naming, pushes: false });
      const [orders, fills] = [collect(exchange.watchOrders()), collect(exchange.watchFills())];
      for (const step of [() => add(TRIGGER), () => fire("T1"), () => trade("O2")]) {
        step();
        await pass(120_000);
      }
      expect(brief(orders)).toEqual(["T1 untriggered", "T1 open", "T1 filled"]);
      expect(fills).toMatchObject([{ orderId: "T1" }]);
    });
  },
);
