import { Agent } from "node:http";
import { createRequire } from "node:module";
import type * as BybitApi from "bybit-api";
import type { Setup } from "../contract.js";
import { API_KEY, API_SECRET, LISTED_ORDERS, MARKET_ID, times } from "../scenario.js";
import { checkAcks } from "./checks.js";
import { checkListed, checkPlaced, newOrder, sign } from "./v5.js";
import { serve } from "./worker.js";

// It is CommonJS, which `import` would first scan for its exports.
const { RestClientV5 }: typeof BybitApi = createRequire(import.meta.url)("bybit-api");

function open({ baseUrl }: Setup): BybitApi.RestClientV5 {
  return new RestClientV5(
    {
      key: API_KEY,
      secret: API_SECRET,
      baseUrl,
      keepAlive: true,
      // Its documented way to sign faster than with Web Crypto.
      customSignMessageFn: async (message) => sign(message),
    },
    // `keepAlive` covers only https. Without redirects, axios skips a wrapper around each request.
    { httpAgent: new Agent({ keepAlive: true }), maxRedirects: 0, proxy: false },
  );
}

serve({
  place(setup) {
    const client = open(setup);
    return { call: () => client.submitOrder(newOrder()), check: checkPlaced };
  },

  batch(setup) {
    const client = open(setup);
    const { category, ...order } = newOrder();
    const orders = times(setup.size, () => order);
    return {
      call: async () => (await client.batchSubmitOrders(category, orders)).result.list,
      check: (rows: BybitApi.BatchCreateOrderResultV5[]) =>
        checkAcks(
          rows.map(({ orderId }) => orderId),
          setup.size,
        ),
    };
  },

  list(setup) {
    const client = open(setup);
    return {
      call: () => client.getActiveOrders({ category: "linear", symbol: MARKET_ID, limit: LISTED_ORDERS }),
      check: checkListed,
    };
  },
});
