import type { Market, Order } from "@perpkit/core";
import {
  type AsyncResult,
  byShiftingNumber,
  type Call,
  type Codec,
  type Contract,
  chain,
  codec,
  decode,
  type Endpoint,
  failedAs,
  isLeft,
  map,
  type OrderList,
  type Survey,
  surveyContracts,
  textAt,
} from "@perpkit/core/adapter";
import { getSymbols } from "../endpoints/market.js";
import { getOrders, getStopOrders } from "../endpoints/orders.js";
import { toMarket } from "../mappers/markets.js";
import { toOrder, toStopOrder } from "../mappers/orders.js";
import { type Paged, paged, result } from "../rows/envelope.js";
import { SymbolRow } from "../rows/market.js";
import { OrderRow, StopOrderRow } from "../rows/orders.js";
import type { Session } from "../session.js";
import { OPEN, WAITING } from "./order-reads.js";
import { PAGE_SIZE, pageOf } from "./pages.js";

export function surveyOpenOrders(
  { api, markets, clock }: Session,
  call: Call,
  found?: (orders: readonly Order[]) => void,
): Promise<Survey> {
  function reading(endpoint: Endpoint, filter: object): OrderList["read"] {
    const undecoded = { ...endpoint, cost: undefined, reply: paged(codec.unknown) };
    return (symbol, keep) =>
      byShiftingNumber(PAGE_SIZE, async (page) => {
        const read = await api.send<object, Paged<unknown>>(
          undecoded,
          { symbol, ...filter, page, limit: PAGE_SIZE },
          call,
        );
        if (!isLeft(read)) keep(read.right.data);
        return map(read, pageOf);
      });
  }

  async function fetchContracts(): AsyncResult<Contract[]> {
    const rows = await api.send({ ...getSymbols, reply: result(codec.list(codec.unknown)) }, {}, call);
    return map(rows, (all) => all.map(toContract));
  }

  // Conditional orders are read first, so that one which fires in between is in the second list.
  const lists: OrderList[] = [
    {
      holds: "trigger order",
      read: reading(getStopOrders, WAITING),
      idOf: (row) => textAt(row, "stop_order_id"),
      toOrder: mapping(StopOrderRow, toStopOrder),
    },
    {
      holds: "ordinary order",
      read: reading(getOrders, OPEN),
      idOf: (row) => textAt(row, "order_id"),
      toOrder: mapping(OrderRow, toOrder),
    },
  ];
  return surveyContracts({ markets, clock }, lists, fetchContracts, found);
}

function mapping<Row>(rows: Codec<Row>, mapper: (row: Row, market: Market) => Order): OrderList["toOrder"] {
  return (row, market) => map(decode(rows, row, "An order"), (read) => mapper(read, market));
}

/** Linear and dated contracts had paths of their own, so these lists may refuse them. */
function toContract(row: unknown): Contract {
  const id = textAt(row, "name");
  const market = chain(decode(SymbolRow, row, `The row of ${id ?? "a contract"}`), toMarket);
  return {
    id,
    market,
    mayBeRefused: isLeft(market) ? failedAs(market, "unsupported") : !market.right.active,
  };
}
