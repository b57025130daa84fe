import { inspect } from "node:util";
import type { Simulator } from "perpkit/simulator";
import { describe, expect, it } from "vitest";
import { failureOf, INVERSE, WIRE_VENUES } from "../support.js";
import { BID, nativeOrders, start } from "./support.js";

const CREDENTIALS = { apiKey: "KeyOfThisTest0001", apiSecret: "SecretOfThisTest0001" };

function signaturesSeenBy({ requests }: Simulator): string[] {
  return requests.flatMap(({ headers, query, body }) =>
    [...`${JSON.stringify(headers)} ${query} ${body}`.matchAll(/[0-9a-f]{64}|[\w+/]{43}=/g)].map(String),
  );
}

function expectNoSecrets(simulator: Simulator, values: unknown[]): void {
  const options = {
    depth: null,
    showHidden: true,
    getters: true,
    maxArrayLength: null,
    maxStringLength: null,
  };
  const text = inspect(values, options) + JSON.stringify(values) + values.map(String).join();
  const signatures = signaturesSeenBy(simulator);
  expect(signatures.length).toBeGreaterThan(0);
  for (const secret of [...Object.values(CREDENTIALS), ...signatures]) expect(text).not.toContain(secret);
}

describe.each(WIRE_VENUES)("no key, secret or signature shows on %s", (venue) => {
  it("when the venue refuses a signature and repeats the signed text", async () => {
    const config = { apiSecret: `${CREDENTIALS.apiSecret}x` };
    const { exchange, simulator, events } = await start(venue, config, { credentials: CREDENTIALS });
    const errors = [await failureOf(exchange.placeOrder(BID)), await failureOf(exchange.getAccount())];
    expect(errors.map(({ kind }) => kind)).toEqual(["auth", "auth"]);
    expectNoSecrets(simulator, [...errors, events]);
  });

  it.each([{ transport: "ky" }, { transport: "direct" }, { fetch }])(
    "after faults, with %o",
    async (config) => {
      const { exchange, simulator, events } = await start(
        venue,
        { ...config, recoveryMs: 1 },
        { credentials: CREDENTIALS },
      );
      const shown: unknown[] = [await exchange.placeOrder(BID)];
      for (const kind of ["reset_before", "error_before", "garbled", "throttle", "ban"] as const) {
        simulator.faults.set({ rate: 1, kinds: [kind] });
        shown.push(await failureOf(exchange.placeOrder(BID)));
      }
      expectNoSecrets(simulator, [...shown, events, exchange]);
    },
  );

  it("when a gateway or the user's fetch repeats the whole request", async () => {
    let isThrowing = false;
    async function echo(request: Request): Promise<Response> {
      if (request.method === "GET") return fetch(request);
      const words = `${[...request.headers.values()].reverse()} ${await request.clone().text()}`;
      await fetch(request);
      if (isThrowing) throw Object.assign(new Error(words, { cause: { code: words } }), { request });
      return Response.json({
        retCode: 10001,
        retMsg: words,
        ret_code: 10001,
        ret_msg: words,
        code: venue === "okx" ? "51000" : "-1102",
        msg: words,
      });
    }
    const { exchange, simulator, events } = await start(
      venue,
      { fetch: echo, recoveryMs: 1 },
      { credentials: CREDENTIALS },
    );
    const echoed = await failureOf(exchange.placeOrder(BID));
    expect(echoed.message).toContain("[hidden]");
    isThrowing = true;
    const thrown = await failureOf(nativeOrders(exchange).createOrder({ symbol: INVERSE }));
    expectNoSecrets(simulator, [echoed, thrown, events]);
  });
});

it("blanks the key in a reply that is about the key", async () => {
  const { exchange, simulator } = await start("bybit-legacy", {}, { credentials: CREDENTIALS });
  const reply = await exchange.native.request({ method: "GET", path: "/open-api/api-key" });
  expect(JSON.stringify(reply)).toContain("[hidden]");
  expectNoSecrets(simulator, [reply]);
});
