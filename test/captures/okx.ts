import { plain, type Replies } from "../native/stub.js";
import { readCapture, replaying } from "./suite.js";

export const capture = (name: string) => JSON.parse(readCapture(`okx/${name}`));
export const reply = (...data: unknown[]) => ({ code: "0", msg: "", data });

/** The instruments that captures name and do not describe, with the contract sizes that their figures imply. */
const UNDESCRIBED = [
  ["LTC-USDT-SWAP", "0.001"],
  ["ADA-USDT-SWAP", "100"],
  ["XRP-USDT-SWAP", "100"],
  ["SUSHI-USDT-SWAP", "1"],
  ["LINK-USDT-SWAP", "1"],
  ["LAYER-USDT-SWAP", "1"],
  ["BTC-USDC-SWAP", "0.0001"],
  ["ETH-USD-SWAP", "10"],
  ["LTC-USD-SWAP", "10"],
  ["ETH-USD-210430", "10"],
].map(([instId, ctVal]) => {
  const [base, quote, end] = instId!.split("-");
  const uly = `${base}-${quote}`;
  const terms =
    quote === "USD" ? { ctType: "inverse", settleCcy: base } : { ctType: "linear", settleCcy: quote };
  const dates = end === "SWAP" ? { instType: "SWAP" } : { instType: "FUTURES", expTime: "1619769600000" };
  return {
    instId,
    ctVal,
    uly,
    instFamily: uly,
    ...terms,
    ...dates,
    tickSz: "0.0001",
    lotSz: "0.1",
    state: "live",
    groupId: "1",
  };
});

/** Connects to the recorded instruments. Paths are given without `/api/v5`. */
export function replayOkx(replies: Replies = {}, now?: number) {
  const listed = ["swap", "futures"].flatMap((type) => capture(`recorded/public-instruments.${type}`).data);
  const all: Replies = {
    "/public/instruments": ({ searchParams }: URL) =>
      reply(
        ...[...listed, ...UNDESCRIBED].filter(({ instType }) => instType === searchParams.get("instType")),
      ),
    ...replies,
  };
  const prefixed = Object.entries(all).map(([path, body]) => [`/api/v5${path}`, body]);
  return replaying("okx", Object.fromEntries(prefixed), { startTime: now });
}

export type Replayed = Awaited<ReturnType<typeof replayOkx>>;

/** The adapter's own answer, before core trims it or joins its two books. */
export async function direct(running: Promise<any>) {
  const result = await running;
  return plain(result.right ?? { kind: result.left?.kind, code: result.left?.code });
}

/** A spot example, as it would be for a swap. */
export const asSwap = (text: string) =>
  text.replace(/"(BTC|LTC)-USD[TC]"/g, '"$1-USDT-SWAP"').replaceAll('"SPOT"', '"SWAP"');
