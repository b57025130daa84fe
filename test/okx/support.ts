import type { Exchange, OkxNative } from "perpkit";
import { plain } from "../native/stub.js";
import { openMeddled } from "../streams/virtual-support.js";
import { LINEAR } from "../support.js";
import type { VirtualOptions } from "../virtual.js";

export const BUY = { symbol: LINEAR, side: "buy", type: "market", quantity: "0.2" } as const;
export const CLOSE = { ...BUY, side: "sell", reduceOnly: true } as const;

export const refusal = (sCode: string) => ({ code: "1", msg: "", data: [{ sCode, sMsg: "No" }] });

/** An OKX in virtual time, whose replies a test can replace or edit. Paths are given without `/api/v5`. */
export async function openOkx(options: VirtualOptions = {}) {
  const opened = await openMeddled("okx", options);
  const { simulator, meddling, time, engine } = opened;
  const posts: { path: string; body: any }[] = [];
  const answers = new Map<string, (request: Request, body: any) => Promise<object | undefined>>();
  meddling.reply = async (request) => {
    const path = new URL(request.url).pathname.replace("/api/v5", "");
    const body = request.method === "POST" ? await request.clone().json() : undefined;
    if (body) posts.push({ path, body });
    const answer = await answers.get(`${request.method} ${path}`)?.(request, body);
    return answer && Response.json(answer);
  };
  return {
    ...opened,
    exchange: opened.exchange as Exchange<OkxNative>,
    run: <A>(running: Promise<A>) => time.run(running),
    bodiesTo: (path: string) => posts.filter((post) => post.path === path).map(({ body }) => body),
    stops: () =>
      engine
        .openOrders()
        .filter((order) => order.positionStop)
        .map((order) => `${order.positionStop} ${order.trigger?.price}`)
        .sort(),
    /** Answers in the venue's place, unless `answer` gives nothing. */
    stub: (call: string, answer: (body: any) => object | undefined) =>
      answers.set(call, async (_, body) => answer(body)),
    /** Lets the venue act, and then changes the rows of its reply. */
    edit: (call: string, change: (rows: any[]) => unknown[]) =>
      answers.set(call, async (request) => {
        const body: any = await (await simulator.fetch(request)).json();
        return { ...body, data: change(body.data) };
      }),
    read: async (running: Promise<unknown>) => plain(await time.run(running)),
  };
}
