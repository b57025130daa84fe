// The least that any client must do: sign, send over a kept-alive connection, and parse.

import { Agent, request } from "node:http";
import type { Setup } from "../contract.js";
import {
  API_KEY,
  CONTRACT,
  contractEntryAt,
  fixed,
  LISTED_ORDERS,
  MARKET_ID,
  ORDER,
  times,
} from "../scenario.js";
import { bookOperations } from "./books.js";
import { checkAck, checkEntries } from "./checks.js";
import { placingOverSocket, watchBook } from "./floor-sockets.js";
import { checkListed, checkPlaced, newOrder, sign } from "./v5.js";
import { serve } from "./worker.js";

/** Sends a POST if there are `params`, and otherwise a GET. */
type Send = (target: string, params?: object) => Promise<unknown>;
type Signer = (method: string, target: string, body: string) => Record<string, string>;

type ContractOrder = Record<"orderId" | "price" | "origQty", number> & { readonly side: string };

function sender({ baseUrl }: Setup, signer: Signer): Send {
  const { hostname: host, port } = new URL(baseUrl);
  const agent = new Agent({ keepAlive: true });
  return (path, params) =>
    new Promise((resolve, reject) => {
      const method = params ? "POST" : "GET";
      const body = params ? JSON.stringify(params) : "";
      const headers = signer(method, path, body);
      if (params) headers["Content-Type"] = "application/json";
      const sending = request({ host, port, agent, method, path, headers }, (reply) => {
        const chunks: Buffer[] = [];
        reply.on("data", (chunk) => chunks.push(chunk));
        reply.on("end", () =>
          resolve(JSON.parse(String(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)))),
        );
      });
      sending.on("error", reject).end(body);
    });
}

const signV5: Signer = (_method, target, body) => {
  const timestamp = String(Date.now());
  return {
    "X-BAPI-API-KEY": API_KEY,
    "X-BAPI-TIMESTAMP": timestamp,
    "X-BAPI-RECV-WINDOW": "5000",
    "X-BAPI-SIGN": sign(`${timestamp}${API_KEY}5000${body || target.split("?")[1]}`),
  };
};

const signFuturesOpenApi: Signer = (method, target, body) => {
  const timestamp = String(Date.now());
  return {
    "X-CH-APIKEY": API_KEY,
    "X-CH-TS": timestamp,
    "X-CH-SIGN": sign(timestamp + method + target + body),
  };
};

/** JSON.parse rounds these ids, so they are compared as rounded. */
function checkContractOrders(orders: ContractOrder[]): void {
  checkEntries(
    orders.map(({ orderId, side, price, origQty }) => ({
      id: orderId,
      side,
      price,
      quantity: fixed(origQty, 3),
    })),
    times(LISTED_ORDERS, contractEntryAt).map((entry) => ({ ...entry, id: String(Number(entry.id)) })),
  );
}

serve({
  place(setup) {
    const send = sender(setup, signV5);
    return { call: () => send("/v5/order/create", newOrder()), check: checkPlaced };
  },

  list(setup) {
    const send = sender(setup, signV5);
    const target = `/v5/order/realtime?category=linear&symbol=${MARKET_ID}&limit=${LISTED_ORDERS}`;
    return { call: () => send(target), check: checkListed };
  },

  ...bookOperations(watchBook),
  socket: placingOverSocket,

  "fapi-place"(setup) {
    const send = sender(setup, signFuturesOpenApi);
    const kind = { side: "BUY", open: "OPEN", type: "LIMIT", positionType: 1 };
    const order = { contractName: CONTRACT, ...kind, volume: ORDER.contracts, price: ORDER.price };
    return {
      call: () => send("/fapi/v1/order", order),
      check: ({ orderId }: ContractOrder) => checkAck(orderId),
    };
  },

  // Trigger orders are listed apart, so a whole list takes two requests.
  "fapi-list"(setup) {
    const send = sender(setup, signFuturesOpenApi);
    return {
      async call() {
        await send("/fapi/v1/trigger_order_list", { contractName: CONTRACT, page: 1, limit: 100 });
        return send(`/fapi/v1/openOrders?contractName=${CONTRACT}`);
      },
      check: checkContractOrders,
    };
  },
});
