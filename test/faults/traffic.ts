// A seeded mix of trading calls, with a record of what the client was told about each order.

import { type Exchange, ExchangeError, type Order, type OrderRequest } from "perpkit";

export const SYMBOL = "BTC/USD:BTC";

export type Random = () => number;

/** What a write was reported as. */
export type Told = "done" | "failed" | "unknown";

/** One order that the strategy wanted, and all that it was told about it. */
export interface Story {
  readonly request: OrderRequest;
  /** Every client id under which it was sent. */
  readonly clientOrderIds: string[];
  placed: Told;
  order?: Order;
  readonly amends: { readonly price: number; readonly told: Told }[];
  canceled?: Told;
}

/** `retrying` takes every error for a failure and sends a new order, as many hand-written clients do. */
export type Client = "careful" | "retrying";

const RETRIES = 3;

function toldBy(error: unknown): Told {
  if (!(error instanceof ExchangeError)) throw error;
  return error.kind === "outcome_unknown" ? "unknown" : "failed";
}

function outcomeOf(write: Promise<unknown>): Promise<Told> {
  return write.then((): Told => "done", toldBy);
}

/** From 100 to 1099 away from the middle price, on the side where an order rests. */
function restingPrice(side: string, random: Random): number {
  return 60_000 + (side === "buy" ? -1 : 1) * (100 + Math.floor(random() * 1000));
}

function randomRequest(number: number, random: Random): OrderRequest {
  const side = random() < 0.5 ? "buy" : "sell";
  const base = {
    symbol: SYMBOL,
    side,
    quantity: 10 * (1 + Math.floor(random() * 20)),
    clientOrderId: random() < 0.5 ? `own-${number}` : undefined,
  } as const;
  const kind = random();
  if (kind < 0.6) return { ...base, type: "limit", price: restingPrice(side, random) };
  if (kind < 0.9) return { ...base, type: "market" };
  const trigger =
    side === "buy"
      ? ({ price: 60_280, direction: "rising" } as const)
      : ({ price: 59_720, direction: "falling" } as const);
  return { ...base, type: "market", trigger };
}

export function storiesOf(count: number, random: Random): Story[] {
  return Array.from({ length: count }, (_, number) => ({
    request: randomRequest(number, random),
    clientOrderIds: [],
    placed: "failed",
    amends: [],
  }));
}

function record(story: Story, outcome: Order | ExchangeError): void {
  story.placed = outcome instanceof Error ? toldBy(outcome) : "done";
  if (outcome.clientOrderId) story.clientOrderIds.push(outcome.clientOrderId);
  if (!(outcome instanceof Error)) story.order = outcome;
}

async function place(exchange: Exchange, stories: readonly Story[]): Promise<void> {
  const [only] = stories;
  if (only && stories.length === 1) {
    return record(only, await exchange.placeOrder(only.request).catch((error) => error));
  }
  const results = await exchange.placeOrders(stories.map(({ request }) => request));
  for (const [index, result] of results.entries())
    record(stories[index]!, result.ok ? result.order : result.error);
}

async function retry(exchange: Exchange, story: Story): Promise<void> {
  for (let count = 0; count < RETRIES && !story.order; count++) {
    const request = { ...story.request, clientOrderId: undefined };
    record(story, await exchange.placeOrder(request).catch((error) => error));
  }
  if (!story.order) story.placed = "failed";
}

/** Amends a third of the resting orders, some of them twice, and cancels most, by either id. */
async function followUp(exchange: Exchange, story: Story, random: Random): Promise<void> {
  const { order, request } = story;
  if (!order || (request.type === "market" && !request.trigger)) return;
  const mayAmend = exchange.capabilities.amend && request.type === "limit";
  while (mayAmend && story.amends.at(-1)?.told !== "unknown" && random() < 1 / 3) {
    const price = restingPrice(order.side, random);
    story.amends.push({ price, told: await outcomeOf(exchange.amendOrder(order, { price })) });
  }
  if (random() < 0.3) return;
  const ref = random() < 0.5 ? order : { symbol: order.symbol, clientOrderId: order.clientOrderId! };
  story.canceled = await outcomeOf(exchange.cancelOrder(ref));
}

/** Trades one order or one batch from start to finish. */
export async function play(exchange: Exchange, client: Client, stories: readonly Story[], random: Random) {
  await place(exchange, stories);
  for (const story of stories)
    await (client === "careful" ? followUp(exchange, story, random) : retry(exchange, story));
}
