import { reject } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { categoryOf, type Endpoint, Extended, type V5 } from "./context.js";
import { TOO_MANY_VISITS, v5Error } from "./errors.js";

/** Runs each item by itself. Those beyond the allowance fail, and the earlier ones stand. */
export function batch(runItem: (v5: V5, item: Params) => object, stamped = false): Endpoint {
  return {
    limit: [10, 1000],
    batch: true,
    run(v5, params, bucket) {
      const category = categoryOf(params);
      const outcomes = params.items("request", 20, { category }).map((item) => {
        const named = {
          category,
          symbol: item.text("symbol"),
          orderId: "",
          orderLinkId: item.text("orderLinkId") ?? "",
        };
        return { item, row: { ...named, createAt: stamped ? "" : undefined }, info: { code: 0, msg: "OK" } };
      });
      for (const outcome of outcomes) {
        try {
          if (!v5.limiter.allows(bucket)) reject(10006, TOO_MANY_VISITS);
          Object.assign(
            outcome.row,
            runItem(v5, outcome.item),
            stamped && { createAt: String(v5.engine.now()) },
          );
        } catch (error) {
          const { code, message } = v5Error(error);
          outcome.info = { code, msg: message };
        }
      }
      return new Extended(
        { list: outcomes.map(({ row }) => row) },
        { list: outcomes.map(({ info }) => info) },
      );
    },
  };
}
