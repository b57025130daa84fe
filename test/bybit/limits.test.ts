import { beforeAll, describe, expect, it } from "vitest";
import { INVERSE } from "../support.js";
import { DAY, openBybit } from "./support.js";

const TRADES = 1200;

// The legacy API needs a search for the far end of a list: 12 requests for 36 pages, and then up to 3 to read it.
describe.each([
  ["bybit", { last: 1, first: 4 }],
  ["bybit-legacy", { last: 15, first: 14 }],
] as const)("a limit on the history of %s", (name, most) => {
  let venue: Awaited<ReturnType<typeof openBybit>>;
  let since: number;

  beforeAll(async () => {
    venue = await openBybit(name);
    const { engine } = venue;
    since = engine.now();
    for (let index = 0; index < TRADES; index++) {
      engine.placeOrder({ symbol: INVERSE, side: index % 2 ? "sell" : "buy", type: "market", quantity: 100 });
      if (index % 2 === 0) engine.settleFunding(INVERSE);
      if (index % 3 === 0) await venue.pass((5 * DAY) / (TRADES / 3));
    }
  }, 60_000);

  async function counted(method: string, options: object) {
    const before = venue.events.length;
    const rows: { id: string }[] = await venue.run((venue.exchange as any)[method](options));
    const requests = venue.events
      .slice(before)
      .filter((event) => event.type === "request" && !/time/.test(event.path));
    return { ids: rows.map(({ id }) => id), requests: requests.length };
  }

  const methods = ["getOrderHistory", "getFills", "getFundingPayments", "getLedger"];
  describe.each(name === "bybit" ? [...methods, "getClosedPnl"] : methods)("in %s", (method) => {
    it.each([{ symbol: INVERSE }, {}])(
      "gives the rows of a whole read of %o, in few requests",
      async (scope) => {
        const whole = await counted(method, { ...scope, since });
        expect(whole.ids.length).toBeGreaterThanOrEqual(TRADES / 2);
        const last = await counted(method, { ...scope, limit: 10 });
        const first = await counted(method, { ...scope, since, limit: 10 });
        expect([first.ids, last.ids]).toEqual([whole.ids.slice(0, 10), whole.ids.slice(-10)]);
        // The whole account adds empty lists: of inverse or linear contracts, deposits or withdrawals.
        const slack = "symbol" in scope ? 0 : 2;
        expect(last.requests).toBeLessThanOrEqual(most.last + slack);
        expect(first.requests).toBeLessThanOrEqual(most.first + slack);
      },
    );
  });
});

it("reads the last ten of 5,000 fills with one request for each category", async () => {
  const { exchange, engine, requestsTo, run, pass } = await openBybit();
  for (let index = 0; index < 5000; index++) {
    engine.placeOrder({ symbol: INVERSE, side: index % 2 ? "sell" : "buy", type: "market", quantity: 1 });
    if (index % 50 === 0) await pass(3_000_000);
  }
  const idsOf = (fills: { id: string }[]) => fills.map(({ id }) => id);
  expect(idsOf(await run(exchange.getFills({ limit: 10 })))).toEqual(idsOf(engine.fills().slice(-10)));
  expect(requestsTo("/v5/execution/list")).toHaveLength(2);
});
