import { gunzipSync } from "node:zlib";
import type { ExchangeEvent, RawSocket } from "perpkit";
import type { VenueName } from "../support.js";
import { openVirtual, type VirtualOptions } from "../virtual.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const NO_KEYS = { apiKey: undefined, apiSecret: undefined };

export const ids = (rows: readonly { id: string | undefined }[]) => rows.map(({ id }) => id);

/** What a test may put in the way of requests and frames. Giving nothing lets one through. */
interface Meddling {
  reply?: (request: Request) => Response | undefined | Promise<Response | undefined>;
  answer?: (frame: any) => object | undefined;
  garble?: (frame: any) => object | undefined;
}

/** `openVirtual`, with a record of events and a network that the test can meddle with. */
export async function openMeddled(venue: VenueName, options: VirtualOptions = {}) {
  const { time, simulator, engine, exchange: first, connectAnother } = await openVirtual(venue, options);
  await time.run(first.close());
  const events: ExchangeEvent[] = [];
  const meddling: Meddling = {};
  let era = 0;

  function garbled(data: Buffer): Buffer {
    if (String(data) === "pong") return data;
    const frame = meddling.garble?.(JSON.parse(String(data[0] === 0x1f ? gunzipSync(data) : data)));
    return frame ? Buffer.from(JSON.stringify(frame)) : data;
  }

  function openSocket(url: string): RawSocket {
    const socket = simulator.openSocket(url);
    const openedIn = era;
    let hear: (data: Buffer) => void;
    return {
      on(event: any, listener: any) {
        if (event === "message") hear = listener;
        const pass = (value: any) => listener(event === "message" ? garbled(value) : value);
        socket.on(event, (value?: unknown) => openedIn === era && pass(value));
      },
      send(frame) {
        const answer = meddling.answer?.(JSON.parse(frame));
        if (answer) time.clock.after(1, () => hear(Buffer.from(JSON.stringify(answer))));
        else if (openedIn === era) socket.send(frame);
      },
      terminate: () => socket.terminate(),
    };
  }

  const fetch = async (request: Request) => (await meddling.reply?.(request)) ?? simulator.fetch(request);
  const onEvent = (event: ExchangeEvent) => events.push(event);
  const exchange = await connectAnother(venue === "paper" ? { onEvent } : { onEvent, fetch, openSocket });
  /** Every open socket falls silent both ways, without closing. */
  const killSockets = () => void era++;
  return {
    time,
    simulator,
    engine,
    exchange,
    events,
    meddling,
    killSockets,
    pass: (ms: number) => time.run(time.sleep(ms)),
    /** The machine sleeps, and its sockets die. `meanwhile` runs at the venue every ten minutes. */
    suspend(ms: number, meanwhile = () => {}) {
      killSockets();
      for (let at = 5 * MINUTE; at < ms; at += 10 * MINUTE) time.venueClock.after(at, meanwhile);
      time.suspend(ms);
    },
  };
}
