import { connect } from "perpkit";
import { describeConformance } from "perpkit/conformance";
import { createSimulator } from "perpkit/simulator";
import { expect, onTestFinished, test } from "vitest";
import { acme } from "./acme.js";
import { acmeFront, KEYS } from "./front.js";

const ACME = { venue: acme, baseUrl: "http://127.0.0.1:2", ...KEYS };

describeConformance(
  "acme",
  ({ engine }, config) => connect({ ...config, ...ACME, fetch: acmeFront(engine) }),
  {
    unreported: ["ticker.low", "position.liquidationPrice", "balance.equity", "balance.unrealizedPnl"],
  },
);

test("core recovers an order whose acknowledgement is lost, with no adapter code for it", async () => {
  const { engine } = createSimulator();
  const front = acmeFront(engine);
  const signedPaths: string[] = [];
  const losingAcks: typeof fetch = async (input, init) => {
    const request = new Request(input, init);
    const { pathname } = new URL(request.url);
    if (request.headers.has("Authorization")) signedPaths.push(pathname);
    const response = await front(request);
    if (pathname === "/my/submit") throw new TypeError("fetch failed");
    return response;
  };
  const exchange = await connect({ ...ACME, fetch: losingAcks });
  onTestFinished(() => exchange.close());

  const symbol = "BTC/USDT:USDT";
  const order = await exchange.placeOrder({ symbol, side: "buy", type: "market", quantity: "0.025" });

  expect(signedPaths).toEqual(["/my/submit", "/my/ticket"]);
  expect(engine.orders().map(({ id }) => id)).toEqual([order.id]);
  expect(order).toMatchObject({ status: "filled", raw: { lots: "25" } });
  expect(String(await exchange.getNetPosition(symbol))).toBe("0.025");
});
