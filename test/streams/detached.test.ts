import { describe, expect, test } from "vitest";
import { CALLS, countOf, on, serve } from "../faults/support.js";
import { open } from "../support.js";
import { NEVER, runScript, SOCKET_VENUES, until } from "./support.js";

/** Runs the fixture, lets it finish once a check passes, and expects its process to end by itself. */
async function expectExit(work: string, config: object, check: () => void) {
  const given = JSON.stringify({ ...config, timeoutMs: NEVER });
  const { child, exited } = runScript("test/streams/detached.fixture.ts", work, given);
  await Promise.race([until(check), exited]);
  child.stdin.end();
  expect(await exited).toEqual({ code: 0, output: "done\n" });
}

describe.each(["ky", "direct"])("detached requests over %s let the program end", (transport) => {
  test("while they wait for a reply", async () => {
    const { simulator, config } = await open("bybit", { config: { transport } });
    simulator.faults.next("hang_before", on(CALLS.bybit.book, { times: 20 }));
    await expectExit("requests", config, () => expect(simulator.stats.faults).toBe(20));
  });
});

test("detached requests let the program end while they wait for the rate budget", async () => {
  const { server, url } = await serve();
  const { simulator, config } = await open("bybit");
  let refusals = 0;
  server.on("request", async (request, response) => {
    if (request.url?.includes("orderbook")) {
      refusals++;
      response.writeHead(429, { "retry-after": "80" }).end();
    } else response.end(await (await simulator.fetch(url + request.url)).text());
  });
  await expectExit("requests", { ...config, baseUrl: url, rateLimit: true }, () => expect(refusals).toBe(20));
  expect([refusals, countOf(simulator, CALLS.bybit.book)]).toEqual([20, 0]);
});

describe.each(SOCKET_VENUES)(
  "on %s, a socket with only detached subscriptions lets the program end",
  (venue) => {
    const sockets = venue === "futuresopenapi" ? 1 : 2;

    test("while it is open", async () => {
      const { simulator, config } = await open(venue);
      await expectExit("sockets", config, () => expect(simulator.stats.openSockets).toBe(sockets));
    });

    test("while its handshake goes unanswered", async () => {
      let handshakes = 0;
      const { url } = await serve(() => handshakes++);
      const { config } = await open(venue, { config: { streamUrl: url.replace("http", "ws") } });
      await expectExit("sockets", config, () => expect(handshakes).toBe(sockets));
    });

    test.each([
      ["open", false],
      ["being opened again", true],
    ])("but not during another subscription, while it is %s", async (_, isCut) => {
      const { simulator, config } = await open(venue);
      // A round trip after the sockets have opened, the client has seen that too.
      let openSince = Number.POSITIVE_INFINITY;
      await expectExit("joined", config, () => {
        expect(simulator.stats.openSockets).toBe(sockets);
        openSince = Math.min(openSince, Date.now());
        expect(Date.now() - openSince).toBeGreaterThan(100);
        if (isCut) simulator.faults.dropConnections(NEVER);
      });
    });
  },
);
