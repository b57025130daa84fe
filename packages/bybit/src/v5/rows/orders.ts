import type {
  Decimal,
  OrderStatus,
  OrderType,
  PositionStop,
  Side,
  TimeInForce,
  TriggerDirection,
  TriggerSource,
} from "@perpkit/core";
import { type Codec, codec, isRecord, type Row } from "@perpkit/core/adapter";
import { isFill, orderType, positionStop, type Separate, side, triggerSource } from "../../common.js";

const {
  boolean,
  decimal,
  field,
  id,
  integer,
  list,
  lookup,
  optional,
  positiveOrAbsent,
  row,
  size,
  string,
  time,
} = codec;

/** Enums are given in their unified spelling; Bybit's own is in `raw`. */
export interface OrderRow extends Row {
  readonly orderId: string;
  readonly orderLinkId: string | undefined;
  readonly symbol: string;
  readonly side: Side;
  readonly orderType: OrderType;
  readonly orderStatus: OrderStatus;
  readonly qty: Decimal;
  readonly cumExecQty: Decimal;
  readonly price: Decimal | undefined;
  readonly avgPrice: Decimal | undefined;
  readonly timeInForce: TimeInForce | undefined;
  readonly reduceOnly: boolean;
  readonly closeOnTrigger: boolean | undefined;
  readonly positionIdx: number | undefined;
  readonly stopOrderType: PositionStop | undefined;
  readonly triggerPrice: Decimal | undefined;
  readonly triggerDirection: TriggerDirection | undefined;
  readonly triggerBy: TriggerSource | undefined;
  readonly createdTime: number;
  readonly updatedTime: number | undefined;
}

const STATUSES = {
  New: "open",
  // A trigger that has fired, on its way to New.
  Triggered: "open",
  PartiallyFilled: "partially_filled",
  Untriggered: "untriggered",
  Filled: "filled",
  Cancelled: "canceled",
  PartiallyFilledCanceled: "canceled",
  Deactivated: "canceled",
  Rejected: "rejected",
} as const;

export const OrderRow: Codec<OrderRow> = row({
  orderId: id,
  orderLinkId: optional(id),
  symbol: id,
  side,
  orderType,
  orderStatus: lookup(STATUSES, "unknown"),
  qty: size,
  cumExecQty: size,
  price: positiveOrAbsent,
  avgPrice: positiveOrAbsent,
  timeInForce: lookup(
    { GTC: "gtc", IOC: "ioc", FOK: "fok", PostOnly: "post_only", RPI: "post_only" },
    undefined,
  ),
  reduceOnly: boolean,
  closeOnTrigger: optional(boolean),
  positionIdx: optional(integer),
  stopOrderType: positionStop,
  triggerPrice: positiveOrAbsent,
  triggerDirection: lookup({ 1: "rising", 2: "falling" }, undefined),
  triggerBy: triggerSource,
  createdTime: time,
  updatedTime: optional(time),
});

export interface OrderAck extends Row {
  readonly orderId: string;
  readonly orderLinkId: string | undefined;
}

export const OrderAck: Codec<OrderAck> = row({ orderId: id, orderLinkId: optional(id) });

/** The ids of an order, of which a refused or unchanged one may have neither. */
export interface OrderIds extends Row {
  readonly orderId: string | undefined;
  readonly orderLinkId: string | undefined;
}

export const OrderIds: Codec<OrderIds> = row({ orderId: optional(id), orderLinkId: optional(id) });

export interface CancelAllRow extends Row {
  readonly list: OrderIds[];
  readonly success: string | undefined;
}

export const CancelAllRow: Codec<CancelAllRow> = row({
  list: codec.listOrNone(OrderIds),
  success: optional(id),
});

/** What became of one item of a batch. A `code` of "0" is success. */
export interface BatchItem extends OrderIds {
  readonly code: string;
  readonly msg: string;
}

interface BatchBody extends Row {
  readonly result: OrderIds[] | undefined;
  readonly data: OrderIds[] | undefined;
  readonly retExtInfo: (Row & { readonly code: string; readonly msg: string | undefined })[];
}

const idList = optional(field("list", list(OrderIds)));
const batchBody = row<BatchBody>({
  result: idList,
  data: idList,
  retExtInfo: field("list", list(row({ code: id, msg: optional(string) }))),
});

/** A batch succeeds as a whole even if every item fails. Ids and outcomes come in two lists, paired by index. */
export const BatchItems: Codec<BatchItem[]> = codec.mapped(batchBody, ({ result, data, retExtInfo }) =>
  retExtInfo.map(({ code, msg = "" }, index) => {
    const ids = (result ?? data)?.[index];
    return { orderId: ids?.orderId, orderLinkId: ids?.orderLinkId, code, msg, raw: ids?.raw };
  }),
);

export interface ExecutionRow extends Row {
  readonly execId: string;
  /** Only a row that no order caused may lack it, such as funding or a delivery. */
  readonly orderId: string | undefined;
  readonly orderLinkId: string | undefined;
  readonly symbol: string;
  readonly side: Side;
  readonly execType: string;
  readonly createType?: string | undefined;
  readonly execPrice: Decimal;
  readonly execQty: Decimal;
  /** Positive when paid. On a `Funding` row this is the funding. */
  readonly execFee: Decimal;
  readonly feeRate: Decimal | undefined;
  readonly feeCurrency: string | undefined;
  readonly isMaker: boolean;
  readonly execTime: number;
}

const WITHOUT_ORDER = ["Delivery", "Settle", "CorporateAction"];

export const ExecutionRow: Codec<ExecutionRow> = codec.demand(
  row<ExecutionRow>({
    execId: id,
    orderId: optional(id),
    orderLinkId: optional(id),
    symbol: id,
    side,
    execType: string,
    createType: optional(string),
    execPrice: size,
    execQty: size,
    execFee: decimal,
    feeRate: optional(decimal),
    feeCurrency: optional(string),
    isMaker: boolean,
    execTime: time,
  }),
  ({ orderId, execType }) =>
    orderId || !isFill(execType) || WITHOUT_ORDER.includes(execType) ? undefined : ["orderId", "an id"],
);

/** Reads the rows of a private frame that are linear or inverse. Spot and options share the same topics. */
export function derivativeRows<A>(nameField: string, item: Codec<A>): Codec<Separate<A>[]> {
  const other = codec.mapped(codec.unknown, (): Separate<A>[] => []);
  const ours = codec.mapped(codec.separately(nameField, item), (value) => [value]);
  const isOther = (input: unknown): boolean =>
    isRecord(input) && (input.category === "spot" || input.category === "option");
  return codec.mapped(
    field("data", list(codec.byShape((input) => (isOther(input) ? other : ours)))),
    (rows) => rows.flat() as Separate<A>[],
  );
}
