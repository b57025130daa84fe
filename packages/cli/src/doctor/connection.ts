// The checks that need no key: reach, clock and market list.

import type { ClockEvent, Config, Exchange, ExchangeError, ExchangeEvent } from "@perpkit/connect";
import { count } from "../output/text.js";
import { type Finding, failure, ok } from "./finding.js";

const TOLERATED_SKEW_MS = 1000;
const DEFAULT_RECV_WINDOW_MS = 5000;

/** Explains a failure to connect by whether anything answered at all. */
export function unreachable(error: ExchangeError, config: Config, events: readonly ExchangeEvent[]): Finding {
  const found = failure(error);
  const { venue, baseUrl, proxy } = (config.venue === "paper" && config.follow) || config;
  const address = baseUrl ?? "the venue's address";
  const requests = events.filter((event) => event.type === "request");
  if (requests.length > 0 && requests.every(({ status }) => status === undefined)) {
    const suspects = [baseUrl && "the scheme, host and port of baseUrl", proxy && "the proxy", "the network"];
    return {
      ...found,
      remedy: `Nothing answers at ${address}. Check ${suspects.filter(Boolean).join(", and ")}.`,
    };
  }
  const isForeign = ["bad_reply", "invalid_request", "auth"].includes(error.kind);
  if (!isForeign || requests.some((request) => request.error === undefined)) return found;
  const remedy = `A server answers at ${address}, but not as ${venue}. Check venue, and that baseUrl is the API's host, with no endpoint path, and not the website.`;
  return { ...found, remedy };
}

export function checkClock(config: Config, events: readonly ExchangeEvent[]): Finding {
  const reading = events.find((event): event is ExchangeEvent & ClockEvent => event.type === "clock");
  if (!reading) return { status: "skip", detail: "The venue's clock was not read." };
  const { offsetMs, roundTripMs } = reading;
  // A reading is late by up to one round trip.
  if (offsetMs > TOLERATED_SKEW_MS || offsetMs + roundTripMs < -TOLERATED_SKEW_MS) {
    const seconds = (Math.abs(offsetMs) / 1000).toFixed(1);
    return {
      status: "warn",
      detail: `This machine's clock is ${seconds} s ${offsetMs > 0 ? "behind" : "ahead of"} the venue's.`,
      remedy:
        "perpkit signs with the venue's time, so calls work, but times that you take from Date.now() will be off. Turn on time sync (NTP).",
    };
  }
  const detail = `${Math.abs(offsetMs)} ms from the venue's, with a round trip of ${roundTripMs} ms.`;
  if (2 * roundTripMs < (config.recvWindowMs ?? DEFAULT_RECV_WINDOW_MS)) return ok(detail);
  return { status: "warn", detail, remedy: "Signed requests may arrive too late. Raise recvWindowMs." };
}

export function checkMarkets({ markets }: Exchange, events: readonly ExchangeEvent[]): Finding {
  const skipped = events.filter((event) => event.type === "market_skipped");
  const active = markets.filter((market) => market.active).length;
  const detail = `${count(markets.length, "market")}, ${active} trading.`;
  if (active === 0) return { status: "fail", detail, remedy: "Check environment and baseUrl." };
  if (!skipped[0]) return ok(detail);
  return {
    status: "warn",
    detail: `${detail} ${skipped.length} more could not be used. The first: ${skipped[0].reason}`,
    remedy: "If you need one of those, run doctor with --save <file>, and report it with that file.",
  };
}
