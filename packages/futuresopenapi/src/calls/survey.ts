import type { Order } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  type Contract,
  chain,
  codec,
  decode,
  map,
  type OrderList,
  type Survey,
  surveyContracts,
  textAt,
} from "@perpkit/core/adapter";
import { getContracts } from "../endpoints/market.js";
import { getOpenOrders, getTriggerOrders } from "../endpoints/orders.js";
import { toMarket } from "../mappers/markets.js";
import { toTriggerOrder } from "../mappers/orders.js";
import { holding, listed, payload } from "../rows/envelope.js";
import { ContractRow } from "../rows/market.js";
import { OrderRow, TriggerRow, triggerPage } from "../rows/orders.js";
import type { Session } from "../session.js";
import { recognize, triggerPages } from "./listed-triggers.js";
import { orderOf } from "./order-lists.js";

// The same calls, with their rows left undecoded, so that each row can fail alone.
const getContractRows = { ...getContracts, reply: payload(codec.list(codec.unknown)) };
const getOrderRows = { ...getOpenOrders, reply: listed(codec.unknown) };
const getTriggerRows = { ...getTriggerOrders, reply: holding("trigOrderList", triggerPage(codec.unknown)) };

export function surveyOpenOrders(
  session: Session,
  call: Call,
  found?: (orders: readonly Order[]) => void,
): Promise<Survey> {
  const { api, markets, clock } = session;
  session.ownTriggers.beginSweep();
  const triggers: OrderList = {
    holds: "trigger order",
    read: (contractName, keep) => triggerPages(session, getTriggerRows, contractName, call, keep),
    idOf: (row) => textAt(row, "triggerOrderId") ?? textAt(row, "id"),
    toOrder: (row, market) =>
      map(decode(TriggerRow, row, "A trigger order"), (read) =>
        recognize(session, market, toTriggerOrder(read, market)),
      ),
  };

  const ordinary: OrderList = {
    holds: "ordinary order",
    read: async (contractName, keep) => map(await api.send(getOrderRows, { contractName }, call), keep),
    idOf: (row) => textAt(row, "orderId"),
    toOrder: (row, market) =>
      map(decode(OrderRow, row, "An order"), (read) => orderOf(session, market, read)),
  };

  function toContract(row: unknown): Contract {
    const id = textAt(row, "symbol");
    const read = decode(ContractRow, row, `The row of ${id ?? "a contract"}`);
    const market = chain(read, (contract) => toMarket(contract, session));
    return { id, market, mayBeRefused: textAt(row, "status") === "0" };
  }

  const fetchContracts = async (): AsyncResult<Contract[]> =>
    map(await api.send(getContractRows, {}, call), (rows) => rows.map(toContract));

  // Triggers are read first, so that one which fires in between is in the second list.
  return surveyContracts({ markets, clock }, [triggers, ordinary], fetchContracts, found);
}
