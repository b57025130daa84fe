import { ExchangeError, type Market, type Position } from "@perpkit/connect";
import { outcomeOf } from "../outcome.js";
import type { Session } from "../session.js";

const AT_ONCE = 8;

/** The account's positions, as far as they could be read. */
export interface Holdings {
  readonly positions: readonly Position[];
  /** When the read began, on the venue's clock. */
  readonly readAt: number;
  /** Why the list could not be read whole. */
  readonly error: ExchangeError | undefined;
  /** The symbols that could not be read singly either. */
  readonly unread: readonly string[];
}

/**
 * Reads the whole list, or else the markets singly, so that one failing part or unknown contract hides no other.
 * `only` narrows that second way to some symbols.
 */
export async function readHoldings(
  session: Session,
  symbol: string | undefined,
  only?: ReadonlySet<string>,
): Promise<Holdings> {
  const { exchange, signal, now } = session;
  const readAt = now();
  const whole = await outcomeOf(exchange.getPositions({ symbol }));
  if (!(whole instanceof ExchangeError)) return { positions: whole, readAt, error: undefined, unread: [] };
  if (symbol !== undefined)
    return { positions: [], readAt, error: whole, unread: [exchange.market(symbol).symbol] };

  const groups = new Map<string, Market[]>();
  for (const market of exchange.markets.filter((each) => only?.has(each.symbol) ?? true)) {
    const key = market.kind === "linear" ? market.settle : market.kind;
    groups.set(key, [...(groups.get(key) ?? []), market]);
  }
  const positions: Position[] = [];
  const unread: string[] = [];
  // Markets of one kind tend to fail together, and a venue has hundreds, so a kind that is down is given up.
  async function readGroup(markets: readonly Market[]): Promise<void> {
    let isDown = false;
    for (let start = 0; start < markets.length; start += AT_ONCE) {
      const symbols = markets.slice(start, start + AT_ONCE).map((market) => market.symbol);
      const reads = symbols.map(async (each) => {
        const legs = isDown ? whole : await outcomeOf(exchange.getPositions({ symbol: each, signal }));
        if (legs instanceof ExchangeError) unread.push(each);
        else positions.push(...legs);
        return legs instanceof ExchangeError;
      });
      isDown = (await Promise.all(reads)).every(Boolean);
    }
  }
  await Promise.all([...groups.values()].map(readGroup));
  return { positions, readAt, error: whole, unread: unread.sort() };
}
