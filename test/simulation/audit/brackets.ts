// Whether each position gets the stops of the orders that filled into it, and whether they end with it.

import type { PositionSide } from "perpkit";
import type { EngineOrder } from "perpkit/simulator";
import { type Call, type Moment, NEVER } from "../journal.js";
import { type Execution, isOn, stateAt } from "../truth.js";
import type { Case, Verdict } from "./case.js";

const STOPS = { stopLoss: "stop_loss", takeProfit: "take_profit" } as const;
const TOLD = "the program was told";
/** The waking time that a client may take on top of the lag: a poll, and a read and a write for each of two stops. */
const REACTION_MS = 20_000;

type Field = keyof typeof STOPS;

/** One position, from its first fill until it is flat or has flipped. */
interface Holding {
  readonly symbol: string;
  readonly sign: number;
  /** Set on a hedge account. */
  readonly leg: PositionSide | undefined;
  readonly steps: {
    readonly at: Moment;
    readonly size: number;
    readonly stops: Partial<Record<Field, unknown>>;
  }[];
  ended: Moment;
}

function holdingsOf(evidence: Case, symbol: string, leg: PositionSide | undefined): Holding[] {
  const holdings: Holding[] = [];
  const requestOf = ({ life }: Execution) =>
    evidence.journal.stories.find(({ clientOrderIds }) => clientOrderIds.has(life.order.clientOrderId!))
      ?.request;
  let net = 0;
  for (const execution of evidence.truth.executions) {
    const { at, delta, life } = execution;
    if (life.order.symbol !== symbol || !isOn(life.order, leg)) continue;
    const before = Math.sign(net);
    net += delta;
    const sign = Math.sign(net);
    if (before !== 0 && sign !== before) holdings.at(-1)!.ended = at;
    if (sign === 0) continue;
    if (sign !== before) holdings.push({ symbol, sign, leg, steps: [], ended: NEVER });
    const stops = (Math.sign(delta) === sign && requestOf(execution)) || {};
    holdings.at(-1)!.steps.push({ at, size: Math.abs(net), stops });
  }
  return holdings;
}

/** The record of one position's stop-loss or take-profit. */
class Watch {
  readonly #evidence: Case;
  readonly #holding: Holding;
  readonly #field: Field;
  readonly #lives;
  readonly #calls;

  constructor(evidence: Case, holding: Holding, field: Field) {
    this.#evidence = evidence;
    this.#holding = holding;
    this.#field = field;
    const side = holding.sign > 0 ? "sell" : "buy";
    this.#lives = evidence.lives.filter(
      ({ order }) =>
        order.symbol === holding.symbol && order.side === side && order.positionStop === STOPS[field],
    );
    this.#calls = evidence.journal
      .named("setStops")
      .filter(
        ({ symbol, leg, wanted }) =>
          symbol === holding.symbol && leg === holding.leg && wanted[field] !== undefined,
      );
  }

  waitingAt(at: Moment): EngineOrder[] {
    return this.#lives
      .flatMap((life) => stateAt(life, at) ?? [])
      .filter(({ status }) => status === "untriggered");
  }

  /** The moments from one until another at which a stop changed. */
  changesIn(from: Moment, to: Moment): Moment[] {
    const all = this.#lives.flatMap(({ versions }) => versions.map(({ at }) => at));
    return [to, ...all.filter(({ tick }) => from.tick <= tick && tick <= to.tick)];
  }

  /** The prices that entries have given it, up to a moment. */
  bracketedBy({ tick }: Moment): number[] {
    return this.#holding.steps.flatMap(({ at, stops }) =>
      at.tick <= tick && stops[this.#field] ? [Number(stops[this.#field])] : [],
    );
  }

  /** What `setStops` may have made of it by a moment. `null` removes it. */
  setBy({ tick }: Moment): (number | null)[] {
    return this.#calls
      .filter(({ began, ended }) => began.tick < tick && ended.ms + 5000 >= this.#holding.steps[0]!.at.ms)
      .map(({ wanted }) => wanted[this.#field]);
  }

  /** The calls of `setStops` that gave it a price within the position's life, where perpkit then looks after it. */
  adopted(): Call[] {
    const { steps, ended } = this.#holding;
    if (this.#evidence.capabilities.attachedStops !== "client") return [];
    return this.#calls.filter(
      (call) =>
        call.outcome === "ok" &&
        call.wanted[this.#field] !== null &&
        steps[0]!.at.tick < call.began.tick &&
        call.ended.tick < ended.tick,
    );
  }

  /** Whether bad news of it stood at some time between two moments. */
  wasTold(from: Moment, to: Moment): boolean {
    const { symbol, sign } = this.#holding;
    const news = this.#evidence.journal.stopNews.filter(
      ({ at, event }) =>
        at.tick <= to.tick &&
        event.symbol === symbol &&
        event.stop === STOPS[this.#field] &&
        (event.side === "long") === sign > 0,
    );
    const first = Math.max(
      0,
      news.findLastIndex(({ at }) => at.tick < from.tick),
    );
    return news.slice(first).some(({ event }) => event.error !== undefined);
  }
}

function* auditHolding(evidence: Case, holding: Holding, field: Field, later: Holding[]): Iterable<Verdict> {
  const { journal, conditions, capabilities } = evidence;
  const { symbol, steps, ended } = holding;
  const watch = new Watch(evidence, holding, field);
  const first = steps.findIndex(({ stops }) => stops[field]);
  const adopted = watch.adopted();
  if (first < 0 && adopted.length === 0) return;
  // On the legacy API perpkit looks after the stops too, as a trigger order cannot carry any.
  const isAtOnce = capabilities.attachedStops === "venue" && conditions.venue !== "bybit-legacy";
  const { ordersMs } = conditions.lag;
  const deadlineOf = (at: Moment): Moment => journal.after(at, isAtOnce ? 0 : REACTION_MS + 3 * ordersMs);
  const verdict = (holds: boolean, breach: string, from: Moment, to: Moment): Verdict => ({
    subject: "bracket",
    breach: holds ? undefined : breach,
    detail: `the ${field} in ${symbol}, from ${from.ms} ms until ${to.ms} ms`,
    excuse: !holds && watch.wasTold(from, to) ? TOLD : undefined,
  });

  for (const [index, { at }] of steps.entries()) {
    const deadline = deadlineOf(at);
    const isDue = (first >= 0 && index >= first) || adopted.some((call) => call.ended.tick < at.tick);
    if (!isDue || ended.tick <= deadline.tick || watch.setBy(deadline).includes(null)) continue;
    const isCovered = (moment: Moment): boolean => {
      const sizes = steps.slice(index).flatMap((step) => (step.at.tick <= moment.tick ? [step.size] : []));
      const prices = [
        ...watch.bracketedBy(moment).slice(Math.max(0, watch.bracketedBy(at).length - 1)),
        ...watch.setBy(moment),
      ];
      return watch
        .waitingAt(moment)
        .some(
          ({ quantity, trigger }) =>
            quantity.gte(Math.min(...sizes)) && prices.includes(trigger!.price.toNumber()),
        );
    };
    yield verdict(watch.changesIn(at, deadline).some(isCovered), "position without its stop", at, deadline);
  }

  const end = journal.closedAt;
  const last = steps.at(-1)!;
  if (ended === NEVER) {
    if (watch.setBy(end).includes(null) || deadlineOf(last.at).tick >= end.tick) return;
    const prices = [watch.bracketedBy(end).at(-1), ...watch.setBy(end)];
    const isExact = ({ quantity, trigger }: EngineOrder): boolean =>
      quantity.eq(last.size) && prices.includes(trigger!.price.toNumber());
    yield verdict(watch.waitingAt(end).some(isExact), "stop not at the position's size", end, end);
    return;
  }

  const deadline = deadlineOf(ended);
  const rightly = later.flatMap((next) => {
    const its = new Watch(evidence, next, field);
    return next.sign === holding.sign ? [...its.bracketedBy(end), ...its.setBy(end)] : [];
  });
  const given = [...watch.bracketedBy(ended), ...adopted.map(({ wanted }) => wanted[field])];
  const isLeftOver = ({ trigger }: EngineOrder): boolean =>
    given.includes(trigger!.price.toNumber()) && !rightly.includes(trigger!.price.toNumber());
  if (deadline.tick >= end.tick) return;
  const lastSeen = [deadline, ...watch.changesIn(deadline, end)].find((at) =>
    watch.waitingAt(at).some(isLeftOver),
  );
  yield verdict(!lastSeen, "stop outlives its position", ended, lastSeen ?? deadline);
}

export function* auditBrackets(evidence: Case): Iterable<Verdict> {
  const { symbols, isHedged } = evidence.conditions;
  const legs = isHedged ? (["long", "short"] as const) : [undefined];
  for (const holdings of symbols.flatMap((symbol) => legs.map((leg) => holdingsOf(evidence, symbol, leg)))) {
    for (const [index, holding] of holdings.entries())
      for (const field of ["stopLoss", "takeProfit"] as const)
        yield* auditHolding(evidence, holding, field, holdings.slice(index + 1));
  }
}
