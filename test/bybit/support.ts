import type { Exchange } from "perpkit";
import { openMeddled } from "../streams/virtual-support.js";
import type { VirtualOptions } from "../virtual.js";

export const DAY = 86_400_000;

export const listing = (list: unknown[]) => ({
  retCode: 0,
  retMsg: "OK",
  result: { list, nextPageCursor: "" },
});
export const refusal = (retCode: number, retMsg = "No") => ({ retCode, retMsg, result: {} });

/** A Bybit in virtual time, whose replies a test can replace or edit by path. */
export async function openBybit(venue: "bybit" | "bybit-legacy" = "bybit", options: VirtualOptions = {}) {
  const opened = await openMeddled(venue, options);
  const { simulator, meddling, time, events } = opened;
  const sent: URL[] = [];
  const answers = new Map<string, (request: Request) => Promise<object | undefined>>();
  meddling.reply = async (request) => {
    const url = new URL(request.url);
    sent.push(url);
    const body = await answers.get(url.pathname)?.(request);
    return body && Response.json(body);
  };
  return {
    ...opened,
    exchange: opened.exchange as Exchange<any>,
    run: <A>(running: Promise<A>) => time.run(running),
    requestsTo: (path: string) => sent.filter(({ pathname }) => pathname === path),
    skipped: () => events.flatMap((event) => (event.type === "row_skipped" ? [event.reason] : [])),
    /** Answers a path in the venue's place, unless `answer` gives nothing. */
    stub(path: string, answer: (query: URLSearchParams) => object | undefined) {
      answers.set(path, async ({ url }) => answer(new URL(url).searchParams));
    },
    /** Lets the venue act, and then changes its reply in place. */
    edit(path: string, change: (body: any, query: URLSearchParams) => unknown) {
      answers.set(path, async (request) => {
        const text = await (await simulator.fetch(request)).text();
        // The legacy API sends ids as bare numbers, which a float would round.
        const body = JSON.parse(text.replace(/:(\d{16,})(?=[,}])/g, ':"$1"'));
        change(body, new URL(request.url).searchParams);
        return body;
      });
    },
  };
}

export function instrument(base: string, changes: object = {}) {
  return {
    symbol: `${base}USDT`,
    contractType: "LinearPerpetual",
    status: "Trading",
    baseCoin: base,
    quoteCoin: "USDT",
    settleCoin: "USDT",
    launchTime: "0",
    deliveryTime: "0",
    priceFilter: { tickSize: "0.01" },
    lotSizeFilter: { qtyStep: "1" },
    preListingInfo: null,
    ...changes,
  };
}
