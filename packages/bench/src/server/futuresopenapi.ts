import { ACK_PREFIX, CONTRACT, LISTED_ORDERS, ORDER, times, USUAL_MARKETS } from "../scenario.js";
import { contractOrderText, contractRow } from "./rows.js";
import { checkFields, checkSignature, type Route, type Routes } from "./venue.js";

const EXPECTED_ORDER = {
  contractName: CONTRACT,
  side: "BUY",
  open: "OPEN",
  type: "LIMIT",
  volume: ORDER.contracts,
  price: ORDER.price,
};

function signed(route: Route): Route {
  return (request) => {
    const { method, path, query, headers, body } = request;
    const message = `${headers["x-ch-ts"]}${method}${path}${query && "?"}${query}${body}`;
    checkSignature(headers["x-ch-apikey"], headers["x-ch-sign"], message);
    return route(request);
  };
}

export function futuresOpenApiRoutes(): Routes {
  const contracts = Buffer.from(JSON.stringify(times(USUAL_MARKETS, contractRow)));
  const openOrders = Buffer.from(`[${times(LISTED_ORDERS, contractOrderText).join(",")}]`);
  const noTriggers = JSON.stringify({ code: "0", msg: "success", data: { trigOrderList: [], count: 0 } });
  const noTransactions = JSON.stringify({ code: "0", msg: "success", data: { transList: [], count: 0 } });
  const flatAccount = JSON.stringify({
    account: [
      { marginCoin: "USDT", accountNormal: 100_000, accountLock: 0, totalEquity: 100_000, positionVos: [] },
    ],
  });
  let acknowledged = 0;
  return {
    "GET /fapi/v1/time": () => JSON.stringify({ timezone: "GMT+08:00", serverTime: Date.now() }),
    "GET /fapi/v1/contracts": () => contracts,
    "POST /fapi/v1/get_user_transaction": signed(() => noTransactions),
    "GET /fapi/v1/account": signed(() => flatAccount),
    "GET /fapi/v1/openOrders": signed(() => openOrders),
    "POST /fapi/v1/trigger_order_list": signed(() => noTriggers),
    "POST /fapi/v1/order": signed(({ body }) => {
      checkFields(JSON.parse(body), EXPECTED_ORDER);
      return `{"orderId":${ACK_PREFIX}${String(++acknowledged).padStart(11, "0")}}`;
    }),
  };
}
