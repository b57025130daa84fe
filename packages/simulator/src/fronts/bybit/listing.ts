// A contract's status, and what each phase of a pre-market contract allows.

import type { EngineOrderRequest, LaunchPhase } from "../../engine/inputs.js";
import type { EngineMarket } from "../../engine/market.js";
import { decline } from "../../wire/front.js";

const PHASE_NAMES: Readonly<Record<LaunchPhase, string>> = {
  not_started: "NotStarted",
  auction: "CallAuction",
  auction_no_cancel: "CallAuctionNoCancel",
  crossing: "CrossMatching",
  continuous: "ContinuousTrading",
};

export function statusOf({ delistedAt, phase, active }: EngineMarket): string {
  if (delistedAt !== undefined) return "Closed";
  return phase ? "PreLaunch" : active ? "Trading" : "Closed";
}

/** The empty string for a contract that is not pre-market. */
export function phaseName({ phase, delistedAt }: EngineMarket): string {
  if (!phase) return "";
  return delistedAt === undefined ? PHASE_NAMES[phase] : "Finished";
}

/** The phases have no timetable here, so the list of them is empty. */
export function preListingInfo(market: EngineMarket): object | null {
  if (!market.phase) return null;
  return {
    curAuctionPhase: phaseName(market),
    phases: [],
    auctionFeeInfo: { auctionFeeRate: "0", takerFeeRate: market.takerFee, makerFeeRate: market.makerFee },
  };
}

export function hasCandles({ phase }: EngineMarket): boolean {
  return phase === undefined || phase === "crossing" || phase === "continuous";
}

const LOCKED: Readonly<Record<"create" | "amend" | "cancel", readonly (LaunchPhase | undefined)[]>> = {
  create: ["crossing"],
  amend: ["auction", "auction_no_cancel", "crossing"],
  cancel: ["auction_no_cancel", "crossing"],
};

export function isLocked({ phase, delistedAt }: EngineMarket, action: keyof typeof LOCKED): boolean {
  return delistedAt === undefined && LOCKED[action].includes(phase);
}

export function requireUnlocked(market: EngineMarket, action: keyof typeof LOCKED): void {
  if (isLocked(market, action)) decline(110095, "Pre-market orders are locked during the call auction");
}

export function checkAuctionOrder(market: EngineMarket, order: EngineOrderRequest): void {
  requireUnlocked(market, "create");
  if (!market.inAuction) return;
  if (order.trigger || order.takeProfit || order.stopLoss)
    decline(110099, "No TP/SL during the call auction");
  if (order.type !== "limit" || (order.timeInForce ?? "gtc") !== "gtc")
    decline(110098, "Only GTC orders during the call auction");
}
