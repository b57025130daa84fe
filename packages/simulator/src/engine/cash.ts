import type { Decimal, DecimalInput, LedgerType } from "@perpkit/core";
import { requireFunds } from "./margin.js";
import { money } from "./market.js";
import { positive, refuse } from "./refusal.js";
import type { EngineFill, EngineFundingPayment, EngineLedgerEntry } from "./rows.js";
import { type Desk, legsOf, type Wallet, type World } from "./state.js";

/** The fill or funding payment behind a ledger entry, which shares its id. */
interface Source {
  readonly fill?: EngineFill;
  readonly payment?: EngineFundingPayment;
}

/** Changes a balance. Nothing else does, so the ledger always adds up. */
export function post(
  world: World,
  wallet: Wallet,
  type: LedgerType,
  amount: Decimal,
  { fill, payment }: Source = {},
): EngineLedgerEntry {
  const source = fill ?? payment;
  wallet.total = wallet.total.add(amount);
  if (source)
    for (const owner of [wallet, world.desk(source.symbol)]) owner.realized = owner.realized.add(amount);
  const entry: EngineLedgerEntry = {
    id: source?.id ?? world.nextRowId(),
    type,
    wallet: "trading",
    amount,
    currency: wallet.currency,
    symbol: source?.symbol,
    time: source?.time ?? world.now(),
    balance: wallet.total,
    fill,
    payment,
    raw: undefined,
  };
  world.ledger.add(entry);
  world.changedWallets.add(wallet);
  return entry;
}

export function readAmount(amount: Decimal, name: string): Decimal {
  return amount.places() <= 8
    ? amount
    : refuse("bad_value", `${name} ${amount} has more than 8 decimal places.`);
}

export function transfer(
  world: World,
  type: "deposit" | "withdrawal",
  currency: string,
  value: DecimalInput,
): EngineLedgerEntry {
  const amount = readAmount(positive(value, "amount"), "amount");
  const wallet = world.wallet(currency.toUpperCase());
  if (type === "withdrawal") requireFunds(wallet, amount);
  return post(world, wallet, type, type === "deposit" ? amount : amount.neg());
}

/** Longs pay shorts the rate times their value at the mark price. */
export function payFunding(world: World, desk: Desk, rate: Decimal, time: number = world.now()): void {
  const { market, prices, wallet } = desk;
  desk.settlements.push({ rate, time });
  for (const leg of legsOf(desk)) {
    const value = market.value(leg.quantity, prices.mark);
    const due = money(value.mul(rate));
    const payment: EngineFundingPayment = {
      id: world.nextRowId(),
      symbol: market.symbol,
      amount: leg.side === "long" ? due.neg() : due,
      currency: wallet.currency,
      rate,
      time,
      side: leg.side,
      quantity: leg.quantity,
      markPrice: prices.mark,
      value: money(value),
      raw: undefined,
    };
    leg.funding = leg.funding.add(payment.amount);
    leg.realized = leg.realized.add(payment.amount);
    world.payments.add(payment);
    world.events.push({ type: "funding", payment });
    world.changedLegs.add(leg);
    post(world, wallet, "funding", payment.amount, { payment });
  }
}
