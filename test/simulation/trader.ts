// The client's calls. None is awaited here, so they can overlap in every way.

import { type Exchange, isFinal, type Order, type OrderRef } from "perpkit";
import { withStops } from "./brackets.js";
import { LOT } from "./conditions.js";
import { type Call, describeTerms, NEVER, outcomeOf, type Story } from "./journal.js";
import {
  drawLeg,
  drawOrder,
  drawPrice,
  drawQuantity,
  drawTriggerPrice,
  priceOff,
  type Scene,
} from "./scene.js";
import { isImmediate, isOn, signOf } from "./truth.js";

const RETRIES = 3;
const WAIT_MS = 15_000;
/** Moves and stops take turns, so more than this many at once would only make a queue. */
const MOST_WAITING = 2;

function record(story: Story, result: Order | Error): void {
  const { clientOrderId } = result as { clientOrderId?: string };
  if (clientOrderId) story.clientOrderIds.add(clientOrderId);
  story.outcome = result instanceof Error ? outcomeOf(result) : "ok";
  if (!(result instanceof Error)) story.order = result;
}

/** Each call says whether it was made, as some need an order or a position to work on. */
export class Trader {
  readonly #scene: Scene;
  readonly #exchange: Exchange;
  readonly #retries: boolean;

  /** One that `retries` takes every error for a failure and sends a new order, as many hand-written clients do. */
  constructor(scene: Scene, exchange: Exchange, retries: boolean) {
    this.#scene = scene;
    this.#exchange = exchange;
    this.#retries = retries;
  }

  placeOrder(symbol: string): boolean {
    const story = this.#newStory(symbol);
    const place = async (request = story.request, left = this.#retries ? RETRIES : 0): Promise<Order> => {
      const result = await this.#exchange.placeOrder(request, this.#options()).catch((error) => error);
      record(story, result);
      if (!(result instanceof Error)) return result;
      if (left === 0) throw result;
      return place({ ...request, clientOrderId: undefined }, left - 1);
    };
    story.call = this.#scene.journal.start(
      { name: "placeOrder", symbol },
      describeTerms(story.request),
      place,
    );
    return true;
  }

  placeOrders(symbol: string): boolean {
    const { dice, journal } = this.#scene;
    const size = dice.chance(0.15) ? dice.between(12, 24) : dice.between(2, 6);
    const stories = Array.from({ length: size }, () => this.#newStory(symbol));
    const requests = stories.map(({ request }) => request);
    const call = journal.start(
      { name: "placeOrders", symbol },
      requests.map(describeTerms).join("; "),
      async () => {
        const results = await this.#exchange.placeOrders(requests, this.#options());
        for (const [index, result] of results.entries())
          record(stories[index]!, result.ok ? result.order : result.error);
        return results;
      },
    );
    for (const story of stories) story.call = call;
    return true;
  }

  amendOrder(symbol: string): boolean {
    const scene = this.#scene;
    const story = this.#chooseStory(symbol, true);
    if (!story) return false;
    const { side, price, trigger } = story.request;
    const field = scene.dice.weighted({ quantity: 1, price: price ? 2 : 0, triggerPrice: trigger ? 1 : 0 });
    const draw = {
      quantity: () => drawQuantity(scene),
      price: () => drawPrice(scene, symbol, side),
      triggerPrice: () => drawTriggerPrice(scene, symbol, trigger?.direction),
    };
    const wanted = { [field]: draw[field]() };
    return this.#startOn(story, "amendOrder", wanted, (ref) =>
      this.#exchange.amendOrder(ref, wanted, this.#options()),
    );
  }

  cancelOrder(symbol: string): boolean {
    return this.#startOn(this.#chooseStory(symbol, true), "cancelOrder", undefined, (ref) =>
      this.#exchange.cancelOrder(ref, this.#options()),
    );
  }

  waitForOrder(symbol: string): boolean {
    return this.#startOn(this.#chooseStory(symbol, false), "waitForOrder", undefined, (ref) =>
      this.#exchange.waitForOrder(ref, { timeoutMs: WAIT_MS }),
    );
  }

  cancelAllOrders(market: string): boolean {
    const { dice, journal } = this.#scene;
    const symbol = dice.chance(0.6) ? market : undefined;
    journal.start({ name: "cancelAllOrders", symbol }, symbol ?? "everywhere", () =>
      this.#exchange.cancelAllOrders({ symbol, ...this.#options() }),
    );
    return true;
  }

  moveToPosition(symbol: string): boolean {
    const { dice, journal } = this.#scene;
    if (this.#isBusyWith("moveToPosition")) return false;
    const wanted = dice.chance(0.35) ? 0 : LOT * dice.between(-60, 60);
    journal.start({ name: "moveToPosition", symbol, wanted }, `${symbol} ${wanted}`, () =>
      this.#exchange.moveToPosition(symbol, wanted, this.#options()),
    );
    return true;
  }

  /** The stops are for the position that there will be once the market orders on their way have filled. */
  setStops(symbol: string): boolean {
    const scene = this.#scene;
    const { dice, journal, truth } = scene;
    const leg = drawLeg(scene);
    const net = truth
      .open(symbol)
      .filter(({ order }) => isImmediate(order) && isOn(order, leg))
      .reduce(
        (sum, { order }) => sum + signOf(order.side) * order.quantity.toNumber(),
        truth.netAt(symbol, NEVER, leg),
      );
    if (net === 0 || (leg && leg !== (net > 0 ? "long" : "short")) || this.#isBusyWith("setStops"))
      return false;
    const away = (sign: number): number =>
      priceOff(scene, symbol, sign * Math.sign(net) * dice.between(10, 60));
    const wanted = { stopLoss: away(-1), takeProfit: dice.pick([undefined, undefined, null, away(1)]) };
    journal.start(
      { name: "setStops", symbol, wanted, leg },
      `${symbol} ${JSON.stringify({ ...wanted, leg })}`,
      () => this.#exchange.setStops(symbol, wanted, { ...this.#options(), side: leg }),
    );
    return true;
  }

  halt(): Call {
    return this.#scene.journal.start({ name: "halt", symbol: undefined }, "", () => this.#exchange.halt());
  }

  #newStory(symbol: string): Story {
    const { dice, journal } = this.#scene;
    const clientOrderId = dice.chance(0.5) ? `own${journal.stories.length + 1}` : undefined;
    const request = { ...withStops(this.#scene, drawOrder(this.#scene, symbol)), clientOrderId };
    const story = { request, clientOrderIds: new Set(clientOrderId ? [clientOrderId] : []) };
    journal.stories.push(story);
    return story;
  }

  /** A recent order that can be named, which may still be on its way. Mostly one that has not finished. */
  #chooseStory(symbol: string, mustRest: boolean): Story | undefined {
    const { dice, journal, simulator } = this.#scene;
    const takesFinished = !mustRest || dice.chance(0.15);
    const takesUnplaced = dice.chance(0.25);
    const fits = ({ request, clientOrderIds: [clientOrderId], outcome = "ok" }: Story): boolean => {
      if (request.symbol !== symbol || !clientOrderId) return false;
      if (outcome !== "ok" && outcome !== "outcome_unknown") return false;
      if (mustRest && request.type === "market" && !request.trigger) return false;
      const order = simulator.engine.order({ symbol, clientOrderId });
      return order ? takesFinished || !isFinal(order) : takesUnplaced;
    };
    const stories = journal.stories.filter(fits).slice(-dice.pick([1, 4, 30]));
    return stories.length > 0 ? dice.pick(stories) : undefined;
  }

  #startOn(
    story: Story | undefined,
    name: string,
    wanted: object | undefined,
    run: (ref: OrderRef) => Promise<unknown>,
  ): boolean {
    if (!story) return false;
    const { order, request, clientOrderIds } = story;
    const { symbol } = request;
    const [clientOrderId = ""] = clientOrderIds;
    const by = order ? this.#scene.dice.pick(["order", "order", "id", "client id"]) : "client id";
    const refs = {
      order: order!,
      id: { symbol, id: order?.id ?? "" },
      "client id": { symbol, clientOrderId },
    };
    const detail = `${clientOrderId} by ${by} ${wanted ? JSON.stringify(wanted) : ""}`;
    this.#scene.journal.start({ name, symbol, story, wanted }, detail, () => run(refs[by]));
    return true;
  }

  #isBusyWith(name: string): boolean {
    return this.#scene.journal.named(name).filter(({ outcome }) => !outcome).length >= MOST_WAITING;
  }

  #options(): { signal?: AbortSignal } {
    const { dice, conditions, time } = this.#scene;
    if (!dice.chance(conditions.abortShare)) return {};
    const controller = new AbortController();
    time.clock.after(dice.between(1, dice.pick([10, 5000])), () => controller.abort());
    return { signal: controller.signal };
  }
}
