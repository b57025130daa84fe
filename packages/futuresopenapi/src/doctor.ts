import { type CallOptions, type Exchange, ExchangeError } from "@perpkit/core";
import type { Doctor, Finding } from "@perpkit/core/adapter";
import type { FuturesOpenApiNative } from "./index.js";

const UNLISTED_TRIGGERS =
  "This brand does not list trigger orders, so those of other programs can be neither seen nor canceled.";

export const doctor: Doctor<FuturesOpenApiNative> = {
  orderSizeField: "volume",
  wrongSecretCodes: ["-1022"],
  blindSpot: async (exchange, call) =>
    (await hidesTriggers(exchange, call)) ? UNLISTED_TRIGGERS : undefined,
  checks(exchange, { id: contractName }, call) {
    const { native } = exchange;
    return {
      brand: () => judgeBrand(exchange, call),
      publicReads: {
        ping: () => native.ping({}, call),
        getAllTickers: () => native.getAllTickers({}, call),
      },
      signedReads: {
        getPositions: () => native.getPositions({ contractName }, call),
        getPositionList: () => native.getPositionList({ contractName, page: 1, limit: 10 }, call),
      },
    };
  },
};

async function hidesTriggers(
  { native, markets }: Exchange<FuturesOpenApiNative>,
  call: CallOptions,
): Promise<boolean> {
  const contractName = markets.find(({ active }) => active)?.id;
  if (contractName === undefined) return false;
  try {
    await native.getTriggerOrders({ contractName }, call);
    return false;
  } catch (error) {
    if (error instanceof ExchangeError) return error.kind === "unsupported";
    throw error;
  }
}

async function judgeBrand(exchange: Exchange<FuturesOpenApiNative>, call: CallOptions): Promise<Finding> {
  const hasNoList = await hidesTriggers(exchange, call);
  const { ledger, streams } = exchange.capabilities;
  const lacks = [
    ledger ? "" : "It has no ledger or funding payments.",
    streams.ticker === "push"
      ? ""
      : "No market socket is known, so market data is polled: set streamUrl if it has one.",
  ].filter(Boolean);
  if (!hasNoList) return { status: "ok", detail: ["It lists trigger orders.", ...lacks].join(" ") };
  return {
    status: "warn",
    detail: [UNLISTED_TRIGGERS, ...lacks].join(" "),
    remedy:
      "Triggers and stops outlive the program that placed them. Cancel them before it ends, or on the website.",
  };
}
