import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, connect as dial } from "node:net";
import type { Duplex } from "node:stream";
import { connect, ExchangeError } from "perpkit";
import { describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../faults/support.js";
import { failureOf, INVERSE, ONE_API_VENUES, open } from "../support.js";
import { buy } from "./support.js";

/** Nothing listens here, so whatever goes round the proxy fails. */
const UNSERVED = "127.0.0.1:2";

/** A CONNECT proxy that leads every tunnel to one server, and notes the requests sent through each. */
async function proxyTo(url: string) {
  const tunnels: { target?: string; login?: string; path?: string }[] = [];
  const sockets: Duplex[] = [];
  const server = createServer().on("connect", ({ url: target, headers }, client) => {
    const upstream = dial(Number(new URL(url).port), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.on("data", (data) => {
        const path = /^GET (\S+)/.exec(String(data))?.[1];
        tunnels.push({ target, login: headers["proxy-authorization"], path });
      });
      client.pipe(upstream).pipe(client);
    });
    for (const socket of [client, upstream]) sockets.push(socket.on("error", () => socket.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { proxy: `http://user:pass@127.0.0.1:${(server.address() as AddressInfo).port}`, tunnels };
}

const SOCKET_PATHS = {
  bybit: ["/v5/private", "/v5/public/inverse", "/v5/trade"],
  "bybit-legacy": [],
  futuresopenapi: ["/kline-api/ws"],
  okx: ["/ws/v5/private", "/ws/v5/public"],
};

describe.each(["ky", "direct"])("with the %s transport", (transport) => {
  test.each(ONE_API_VENUES)("one proxy carries the requests and sockets of %s", async (venue) => {
    const { server, config } = await open(venue);
    const { proxy, tunnels } = await proxyTo(server.url);
    const own = venue === "bybit" ? { orderEntry: "socket" } : {};
    const streams = { pollMs: 20 };
    const exchange = await connect({
      ...config,
      ...own,
      baseUrl: `http://${UNSERVED}`,
      proxy,
      transport,
      streams,
    });
    onTestFinished(() => exchange.close());

    const fills = exchange.watchFills({ symbol: INVERSE });
    await exchange.watchOrderBook(INVERSE).next();
    const order = await exchange.placeOrder(buy());
    expect((await fills.next()).value?.orderId).toBe(order.id);

    const paths = () => tunnels.map(({ path }) => path);
    await expect.poll(paths, { timeout: 30_000 }).toEqual(expect.arrayContaining(SOCKET_PATHS[venue]));
    const ways = new Set(tunnels.map(({ target, login }) => `${target} ${login}`));
    expect([...ways]).toEqual([`${UNSERVED} Basic ${btoa("user:pass")}`]);
  });
});

test("a tunnel that the proxy never opens is closed at its deadline, and so holds no program open", async () => {
  const { server, url: proxy } = await serve();
  const ended = new Promise((resolve) =>
    server.on("connect", (_, client) => client.on("error", resolve).on("end", resolve).resume()),
  );
  const controller = new AbortController();
  const { config } = await open("bybit");
  const connecting = failureOf(connect({ ...config, proxy, timeoutMs: 200 }, { signal: controller.signal }));
  expect(await Promise.race([ended, connecting])).not.toBeInstanceOf(ExchangeError);
  controller.abort();
  await connecting;
});
