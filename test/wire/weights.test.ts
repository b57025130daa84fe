import { type Bucket, LocalBudget } from "perpkit/adapter";
import { describe, expect, test } from "vitest";
import { endpoint, type Lab, MINUTE, openLab, SECOND } from "./support.js";

const WEIGHT: Bucket = { name: "weight", limit: 1200, windowMs: MINUTE, scope: "address" };
const ORDERS: Bucket = { name: "orders", limit: 5, windowMs: 10 * SECOND, scope: "account" };
const HEADERS = { "x-weight": WEIGHT, "x-orders": ORDERS };

/** A venue of weights, in which an order weighs nothing but has a counter of its own. */
function weighted(lab: Lab, changes: object = {}) {
  const api = lab.pipeline({
    charges: ({ effect }, { weight }: any) => [
      ...(effect === "write" ? [{ bucket: ORDERS, cost: 1 }] : []),
      { bucket: WEIGHT, cost: weight },
    ],
    counts: (reply) =>
      Object.entries(HEADERS).map(([name, bucket]) => ({ bucket, used: Number(reply.header(name)) })),
    ...changes,
  });
  /** Resolves to the second in which the request ended, or to the kind of its error. */
  return async (effect: string, weight: number, call: object = {}) => {
    const result: any = await api.send(endpoint(`/${effect}`, effect), { weight }, call);
    return result.left?.kind ?? Math.floor(lab.now() / SECOND);
  };
}

function times<A>(count: number, make: () => Promise<A>) {
  return Promise.all(Array.from({ length: count }, make));
}

describe("charges", () => {
  test("reads spend nine tenths of the weight, and the next waits for the window", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    expect(await lab.time.run(times(4, () => send("read", 360)))).toEqual([0, 0, 0, 60]);
  });

  test("cancels pass heavy reads that wait, as far as the limit", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    const reads = times(4, () => send("read", 360));
    await lab.pass(SECOND);
    expect(await lab.time.run(times(3, () => send("cancel", 60)))).toEqual([1, 1, 60]);
    expect(await lab.time.run(reads)).toEqual([0, 0, 0, 60]);
  });

  test("a light read does not overtake a heavy one", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    const all = Promise.all([send("read", 1000), send("read", 500), send("read", 1)]);
    expect(await lab.time.run(all)).toEqual([0, 60, 60]);
  });

  test("a request that costs nothing passes a full bucket, but not its other limits", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    await lab.time.run(send("cancel", 1200));
    const waiting = send("cancel", 1);
    expect(await lab.time.run(times(6, () => send("write", 0)))).toEqual([0, 0, 0, 0, 0, 10]);
    expect(await lab.time.run(waiting)).toBe(60);
  });

  test("a read that is dearer than the limit goes alone", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    expect(await lab.time.run(times(2, () => send("read", 5000)))).toEqual([0, 60]);
  });

  test("each instrument has its bucket, and a batch that names one twice pays twice", async () => {
    const lab = await openLab();
    const api = lab.pipeline({
      charges: (_endpoint, { ids }: any) =>
        ids.map((name: string) => ({ bucket: { ...ORDERS, name, limit: 3 }, cost: 1 })),
    });
    const send = async (...ids: string[]) => {
      await api.send(endpoint("/batch", "write"), { ids }, {});
      return Math.floor(lab.now() / SECOND);
    };
    const all = Promise.all([send("A", "A", "B"), send("A", "A"), send("B", "B"), send("C")]);
    expect(await lab.time.run(all)).toEqual([0, 10, 0, 0]);
  });

  test("buckets that are spent are forgotten, and those in use are not", async () => {
    const lab = await openLab();
    const budget = new LocalBudget(lab.time.clock);
    const take = (key: string, windowMs = SECOND): any => budget.take([{ key, limit: 1, windowMs, cost: 1 }]);
    take("in flight");
    take("held", 10 * MINUTE).release();
    budget.pause("paused", 10 * MINUTE);
    for (let round = 0; round < 50; round++) {
      for (let index = 0; index < 100; index++) take(`${round}.${index}`).release();
      await lab.pass(2 * SECOND);
    }
    expect((budget as any).windows.size).toBeLessThan(500);
    expect(["in flight", "held", "paused"].map((key) => take(key).granted)).toEqual([false, false, false]);
  });

  // Half of 1,200 a minute is 10 a second.
  test.each([
    [5, [0, 0, 1, 1]],
    [40, [0, 4, 8, 12]],
  ])("polls of weight %i keep to half of the limit", async (weight, seconds) => {
    const lab = await openLab();
    const send = weighted(lab);
    expect(await lab.time.run(times(4, () => send("read", weight, { background: true })))).toEqual(seconds);
  });

  test("a throttle pauses the narrowest charge, even for requests that cost nothing there", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    const throttle = async (effect: string) => {
      lab.reply = () => new Response("", { status: 429, headers: { "retry-after": "5" } });
      expect(await lab.time.run(send(effect, 1))).toBe("rate_limited");
      lab.reply = () => Response.json({});
    };
    await throttle("write");
    expect(await lab.time.run(Promise.all([send("write", 0), send("read", 1)]))).toEqual([5, 0]);
    await throttle("cancel");
    expect(await lab.time.run(Promise.all([send("write", 0), send("read", 1)]))).toEqual([10, 10]);
  });
});

describe("counts", () => {
  test("what others have used is held in every bucket that a reply counts", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    lab.reply = () => Response.json({}, { headers: { "x-weight": "1200", "x-orders": "5" } });
    await lab.time.run(send("write", 5));
    lab.reply = () => Response.json({});
    expect(await lab.time.run(Promise.all([send("write", 0), send("cancel", 1)]))).toEqual([10, 60]);
  });

  test("a read's reply can count the cancels' reserve as used", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    lab.reply = () => Response.json({}, { headers: { "x-weight": "1200" } });
    await lab.time.run(send("read", 1));
    expect(await lab.time.run(send("cancel", 1))).toBe(60);
  });

  test("a counter that starts again with a fixed window frees nothing, and nonsense is ignored", async () => {
    const lab = await openLab();
    const send = weighted(lab);
    for (const [weight, used] of [
      [1000, "1000"],
      [100, "100"],
      [50, "many"],
      [50, "-1"],
    ] as const) {
      lab.reply = () => Response.json({}, { headers: { "x-weight": used } });
      expect(await lab.time.run(send("cancel", weight))).toBe(0);
    }
    expect(await lab.time.run(send("cancel", 1))).toBe(60);
  });

  test("a store that knows of one count is given the first", async () => {
    const told: unknown[] = [];
    const grant = { granted: true, release: (reported: unknown) => told.push(reported) };
    const store = { open: () => ({ take: () => grant, pause() {}, close() {} }) };
    const lab = await openLab({ config: { rateLimit: { store } } });
    lab.reply = () => Response.json({}, { headers: { "x-weight": "70", "x-orders": "2" } });
    await lab.time.run(weighted(lab)("write", 5));
    expect(told).toEqual([{ key: "127.0.0.1:2:address:default:weight", used: 70 }]);
  });
});

describe("budgetUrl", () => {
  const onHost = (lab: Lab, port: number, budgetUrl?: string) =>
    weighted(lab, { baseUrl: `http://127.0.0.1:${port}`, budgetUrl });

  test.each([
    ["http://127.0.0.1:2", [0, 60]],
    [undefined, [0, 0]],
  ])("of %s has two hosts answer at %j s", async (budgetUrl, seconds) => {
    const lab = await openLab();
    const sending = [2, 3].map((port) => onHost(lab, port, budgetUrl)("read", 1000));
    expect(await lab.time.run(Promise.all(sending))).toEqual(seconds);
  });

  test("a ban silences another account on another host, its weightless orders too", async () => {
    const lab = await openLab();
    const other = await openLab({ time: lab.time, config: { apiKey: "other-key" } });
    lab.reply = () => new Response("", { status: 418 });
    expect(await lab.time.run(onHost(lab, 2, "http://127.0.0.1:2")("write", 0))).toBe("forbidden");
    const send = onHost(other, 3, "http://127.0.0.1:2");
    const refused = await lab.time.run(Promise.all([send("write", 0), send("read", 1)]));
    expect([refused, other.requests]).toEqual([["rate_limited", "rate_limited"], []]);
    await lab.pass(100 * SECOND);
    expect(await lab.time.run(send("write", 0))).toBe(120);
  });
});
