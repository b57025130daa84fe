import { fail, isLeft, left, ok, type Pipeline, type Result } from "@perpkit/core/adapter";
import { refusalOf } from "../errors.js";
import type { ItemRow } from "../rows/orders.js";

/** The ids with which one item of a batch was sent. */
type Asked = Partial<Pick<ItemRow, "ordId" | "clOrdId" | "algoId" | "algoClOrdId">>;

const ID_FIELDS = ["ordId", "clOrdId", "algoId", "algoClOrdId"] as const;

/** Pairs a batch with its answers. One that is missing, or that names another order, leaves the outcome unknown. */
export function verdicts(
  api: Pipeline,
  batch: readonly Asked[],
  reply: Result<ItemRow[]>,
): Result<ItemRow>[] {
  return batch.map((asked, index) => {
    if (isLeft(reply)) return reply;
    const item = reply.right.length === batch.length ? reply.right[index] : undefined;
    if (!item || ID_FIELDS.some((field) => asked[field] && item[field] && asked[field] !== item[field]))
      return fail("outcome_unknown", "The batch reply does not say what became of this order.");
    const refusal = refusalOf(item.sCode, item.sMsg);
    return refusal ? left(api.itemError(refusal)) : ok(item);
  });
}
