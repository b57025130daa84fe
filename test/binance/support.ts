import { openMeddled } from "../streams/virtual-support.js";
import type { VirtualOptions } from "../virtual.js";

export const LATE = { ordersMs: 5000, positionsMs: 5000 };

export const refusal = (code: number, status = 400, msg = "No") => Response.json({ code, msg }, { status });

/** A Binance in virtual time. Requests are named as in `POST /fapi/v1/order`. */
export async function openBinance(options: VirtualOptions = {}) {
  const opened = await openMeddled("binance" as any, options);
  const sent: { name: string; query: URLSearchParams }[] = [];
  const answers = new Map<string, (request: Request, query: URLSearchParams) => any>();
  opened.meddling.reply = async (request) => {
    const { pathname, searchParams: query } = new URL(request.url);
    const name = `${request.method} ${pathname.replace("/binance", "")}`;
    sent.push({ name, query });
    return answers.get(name)?.(request, query);
  };
  return {
    ...opened,
    run: <A>(running: Promise<A>) => opened.time.run(running),
    sent: (name: string) =>
      sent.filter((each) => each.name === name).map(({ query }) => Object.fromEntries(query)),
    /** Answers a request in the venue's place, unless `answer` gives nothing. */
    stub: (name: string, answer: (request: Request, query: URLSearchParams) => any) =>
      void answers.set(name, answer),
    /** Lets the venue act on the next such request, and answers that its backend timed out. */
    loseReply(name: string) {
      answers.set(name, async (request) => {
        answers.delete(name);
        await opened.simulator.fetch(request);
        return refusal(-1007, 408);
      });
    },
  };
}
