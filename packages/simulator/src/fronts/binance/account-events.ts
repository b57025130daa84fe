import { Decimal } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import type { EngineLedgerEntry } from "../../engine/rows.js";
import { type Binance, marketsOf } from "./context.js";
import { amountOf, breakEvenOf, isolatedWalletOf, type Slot, slotsOf, walletFamily } from "./holdings.js";
import type { UserEvent } from "./listen-key.js";

const REASONS: Partial<Record<EngineLedgerEntry["type"], string>> = {
  funding: "FUNDING_FEE",
  deposit: "DEPOSIT",
  withdrawal: "WITHDRAW",
};

/** Reports changes to balances and positions, for one user stream. A price move or an order's margin is none. */
export class AccountEvents {
  readonly #binance: Binance;
  /** What was last reported, by currency or by symbol and position side. */
  readonly #known = new Map<string, string>();
  readonly #profits = new Map<string, { readonly sum: Decimal; readonly lastId: string | undefined }>();

  /** `binance.shown` is the account as pushes show it. */
  constructor(binance: Binance) {
    this.#binance = binance;
    for (const { currency } of binance.shown.balances()) this.#balanceChanged(currency);
    const held = new Set(binance.shown.positions().map(({ symbol }) => symbol));
    for (const market of marketsOf(binance)) if (held.has(market.symbol)) this.#changedSlots(market);
  }

  position(market: EngineMarket): UserEvent[] {
    const { engine, catalog } = this.#binance;
    const P = this.#changedSlots(market).map(({ name, position }) => ({
      s: catalog.name(market.symbol),
      pa: amountOf(market, position),
      ep: position?.entryPrice ?? "0",
      bep: breakEvenOf(market, position),
      cr: this.#realized(market.symbol),
      up: position?.unrealizedPnl ?? "0",
      mt: engine.settings(market.symbol).marginMode,
      iw: isolatedWalletOf(position),
      ps: name,
      ma: market.settle,
    }));
    return P.length > 0 ? [this.#update(market.settle, P)] : [];
  }

  balance(currency: string): UserEvent[] {
    const { shown, family } = this.#binance;
    const isSame = (this.#known.get(currency) ?? "0") === String(shown.balance(currency).total);
    return isSame || walletFamily(this.#binance, currency) !== family ? [] : [this.#update(currency, [])];
  }

  #update(currency: string, P: readonly object[]): UserEvent {
    const { shown, family } = this.#binance;
    const where = (entry: EngineLedgerEntry): boolean => entry.currency === currency;
    const [cause] = this.#balanceChanged(currency)
      ? shown.ledger({ where, newestFirst: true, limit: 1 })
      : [];
    const reason = cause && REASONS[cause.type];
    const isIsolating = !cause && P.length > 0 && shown.balance(currency).isolatedMargin.isPositive();
    const { total, isolatedMargin } = shown.balance(currency);
    const row = { a: currency, wb: total, cw: total.sub(isolatedMargin), bc: reason ? cause.amount : "0" };
    const B = walletFamily(this.#binance, currency) === family ? [row] : [];
    return { e: "ACCOUNT_UPDATE", a: { m: reason ?? (isIsolating ? "MARGIN_TRANSFER" : "ORDER"), B, P } };
  }

  /** A market's profit so far, before fees. */
  #realized(symbol: string): Decimal {
    const before = this.#profits.get(symbol);
    const fills = this.#binance.shown.fills({ symbol, afterId: before?.lastId });
    const sum = Decimal.sum(fills.map(({ pnl }) => pnl)).add(before?.sum ?? 0);
    this.#profits.set(symbol, { sum, lastId: fills.at(-1)?.id ?? before?.lastId });
    return sum;
  }

  #balanceChanged(currency: string): boolean {
    return this.#changed(currency, String(this.#binance.shown.balance(currency).total));
  }

  #changedSlots(market: EngineMarket): Slot[] {
    return slotsOf(this.#binance, market).filter(({ name, position }) => {
      const state = position && [amountOf(market, position), position.entryPrice, isolatedWalletOf(position)];
      return this.#changed(`${market.symbol} ${name}`, state?.join(" ") ?? "0");
    });
  }

  #changed(key: string, state: string): boolean {
    const before = this.#known.get(key) ?? "0";
    this.#known.set(key, state);
    return before !== state;
  }
}
