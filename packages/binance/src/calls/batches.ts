import { decode, type Endpoint, fail, isLeft, left, type Pipeline, type Result } from "@perpkit/core/adapter";
import { classify } from "../errors.js";
import { OrderAck } from "../rows/orders.js";

/** What became of each item of a batch. The reply pairs with the request by index, and a success must name its order. */
export function outcomesOf<Item>(
  api: Pipeline,
  endpoint: Pick<Endpoint, "path">,
  reply: Result<unknown[]>,
  items: readonly Item[],
  names: (ack: OrderAck, item: Item) => boolean,
): Result<OrderAck>[] {
  return items.map((item, index) => {
    if (isLeft(reply)) return reply;
    const answer = reply.right.length === items.length ? reply.right[index] : undefined;
    const refusal = classify(answer, endpoint);
    if (refusal) return left(api.itemError(refusal));
    const ack = decode(OrderAck, answer);
    return !isLeft(ack) && names(ack.right, item)
      ? ack
      : fail("outcome_unknown", "The batch reply does not say what became of this order.");
  });
}
