import { reject } from "../../wire/front.js";
import type { Bucket } from "../../wire/limits.js";
import { type Fields, Params } from "../../wire/params.js";
import { ACCOUNT } from "./account.js";
import { type Endpoint, Extended, type V5 } from "./context.js";
import { RULES, TOO_MANY_VISITS, v5Error } from "./errors.js";
import { HISTORY } from "./history.js";
import { MARKET_DATA } from "./market-data.js";
import { POSITIONS } from "./positions.js";
import { TRADING } from "./trading.js";
import { TRANSFERS } from "./transfers.js";

export interface Route extends Endpoint {
  readonly bucket: Bucket | undefined;
}

export type Routes = ReadonlyMap<string, Route>;

/** A reply before REST or the trade socket has put it in its envelope. */
export interface Outcome {
  readonly retCode: number;
  readonly retMsg: string;
  readonly result: object;
  readonly retExtInfo: object;
  readonly headers: Record<string, string>;
  readonly reason?: string;
}

export function createRoutes({ limiter }: V5): Routes {
  const endpoints = Object.entries({
    ...MARKET_DATA,
    ...TRADING,
    ...HISTORY,
    ...TRANSFERS,
    ...POSITIONS,
    ...ACCOUNT,
  });
  return new Map(
    endpoints.map(([key, endpoint]) => {
      const bucket = endpoint.limit && limiter.bucket(`bybit ${key.split(" ")[1]}`, ...endpoint.limit);
      return [key, { ...endpoint, bucket }];
    }),
  );
}

export function failure(retCode: number, retMsg: string): Outcome {
  return { retCode, retMsg, result: {}, retExtInfo: {}, headers: {} };
}

function limitHeaders({ engine }: V5, bucket: Bucket | undefined): Record<string, string> {
  if (!bucket) return {};
  return {
    "X-Bapi-Limit": String(bucket.limit),
    "X-Bapi-Limit-Status": String(bucket.remaining()),
    "X-Bapi-Limit-Reset-Timestamp": String(engine.now() + bucket.resetInMs()),
  };
}

/** Runs an endpoint. `admit` checks who is asking and gives the parameters, before any allowance is spent. */
export function run(v5: V5, route: Route, admit: () => Fields): Outcome {
  let bucket: Bucket | undefined;
  try {
    const params = new Params(admit(), RULES);
    bucket = route.bucket;
    if (!route.batch && !v5.limiter.allows(bucket)) reject(10006, TOO_MANY_VISITS);
    const value = route.run(v5, params, bucket);
    const { result, info } = value instanceof Extended ? value : { result: value, info: {} };
    return { retCode: 0, retMsg: "OK", result, retExtInfo: info, headers: limitHeaders(v5, bucket) };
  } catch (error) {
    const { code, message, reason } = v5Error(error);
    return { ...failure(code, message), reason, headers: limitHeaders(v5, bucket) };
  }
}
