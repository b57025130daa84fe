// How often each contract settles its funding. Only an undocumented call tells, so a rate never depends on it.

import { ExchangeError } from "@perpkit/core";
import {
  type AsyncResult,
  type Call,
  codec,
  type Endpoint,
  fail,
  isLeft,
  type NoParams,
  type Row,
} from "@perpkit/core/adapter";
import { briefly } from "../briefly.js";
import type { Session } from "../session.js";

const HOUR_MS = 3_600_000;
/** The reply has every contract and is large, so a scan shares one. */
const LIFE_MS = 60_000;
const PATIENCE_MS = 5000;

interface ConfigRow extends Row {
  readonly contractName: string;
  /** In hours. */
  readonly capitalFrequency: number;
}

type Rows = (ConfigRow | ExchangeError)[];

const ConfigRow = codec.row<ConfigRow>({ contractName: codec.id, capitalFrequency: codec.integer });

const getContractConfig: Endpoint<NoParams, Rows> = {
  method: "GET",
  path: "/v1/inner/contract_config",
  signed: false,
  effect: "read",
  reply: codec.field(
    "data",
    codec.field("contractList", codec.list(codec.separately("contractName", ConfigRow))),
  ),
};

/** Gives a contract's period in milliseconds, or nothing if the brand does not tell it in time. */
export type PeriodReader = (contractName: string, call: Call) => Promise<number | undefined>;

export function fundingPeriods({ api, brand, clock }: Session): PeriodReader {
  let last: { readonly at: number; readonly rows: AsyncResult<Rows> } | undefined;

  /** The request is shared, so a caller that gives up leaves it running. */
  function join({ signal }: Call): AsyncResult<Rows> {
    // The wall time goes on while the machine sleeps.
    if (!last || Math.abs(clock.wall() - last.at) > LIFE_MS) {
      const read = (call: Call): AsyncResult<Rows> => api.send(getContractConfig, {}, call);
      last = { at: clock.wall(), rows: briefly(clock, PATIENCE_MS, { detached: true }, read) };
    }
    const { rows } = last;
    return new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => resolve(fail("aborted", "The call was aborted.")));
      rows.then(resolve, reject);
    });
  }

  return async (contractName, call) => {
    if (!brand.listsFundingPeriods || call.signal?.aborted) return undefined;
    const rows = await briefly(clock, PATIENCE_MS, call, join);
    for (const row of isLeft(rows) ? [] : rows.right) {
      if (row instanceof ExchangeError || row.contractName !== contractName) continue;
      if (row.capitalFrequency > 0) return row.capitalFrequency * HOUR_MS;
    }
    return undefined;
  };
}
