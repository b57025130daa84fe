import type { Budget, Claim, Denial, Grant } from "@perpkit/core/adapter";

export const MINUTE = 60_000;

type Taker = Pick<Budget, "take">;

export function claim(changes: Partial<Claim> = {}): Claim {
  return { key: "orders", limit: 20, windowMs: MINUTE, cost: 1, ...changes };
}

export async function granted(budget: Taker, claims: Claim[], holdMs = MINUTE): Promise<Grant> {
  const taken = await budget.take(claims, holdMs);
  if (!taken.granted) throw new Error(`Denied for ${taken.waitMs} ms.`);
  return taken;
}

export async function denied(budget: Taker, claims: Claim[]): Promise<Denial> {
  const taken = await budget.take(claims, MINUTE);
  if (taken.granted) throw new Error("Granted.");
  return taken;
}

/** Spends until it is denied, and returns the number of grants. */
export async function drain(budget: Taker, wanted = claim()): Promise<number> {
  for (let grants = 0; grants <= wanted.limit; grants++) {
    const taken = await budget.take([wanted], MINUTE);
    if (!taken.granted) return grants;
    taken.release();
  }
  throw new Error("Granted more than the limit.");
}
