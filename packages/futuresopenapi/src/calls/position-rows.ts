import type { Market } from "@perpkit/core";
import {
  type AsyncResult,
  byShiftingNumber,
  type Call,
  chain,
  codec,
  decode,
  fail,
  failedAs,
  isLeft,
  isRecord,
  ofRow,
  ok,
  type Result,
  textAt,
} from "@perpkit/core/adapter";
import { getAccount, getPositionList } from "../endpoints/account.js";
import { LATENESS } from "../lateness.js";
import {
  type AccountRow,
  accountRow,
  HeldRow,
  hidesPositions,
  isLive,
  positionPage,
} from "../rows/account.js";
import { holding, numbered, payload } from "../rows/envelope.js";
import type { Session } from "../session.js";

const POSITION_PAGE = 100;
const MARGINS = ["partPositionNormal", "totalPositionNormal"];

// The same calls with their positions left undecoded, so that one contract's row cannot hide another's.
const getCoins = { ...getAccount, reply: payload(codec.field("account", codec.list(codec.unknown))) };
const Coin = accountRow(codec.unknown);
const getRecords = { ...getPositionList, reply: holding("records", positionPage(codec.unknown)) };

/** The account's coins. One that cannot be read fails the whole, if it `matters`. */
export async function readAccount(
  { api, marginCoins }: Session,
  call: Call,
  matters: (row: unknown) => boolean = () => true,
): AsyncResult<AccountRow<unknown>[]> {
  return chain(await api.send(getCoins, {}, call), (rows) => {
    const read = rows.map((row) => decode(Coin, row, `The row of ${textAt(row, "marginCoin") ?? "a coin"}`));
    const coins = read.flatMap((coin) => (isLeft(coin) ? [] : [coin.right]));
    marginCoins.note(coins);
    const failure = read.find((coin, index) => isLeft(coin) && matters(rows[index]));
    return failure && isLeft(failure) ? ofRow<never>(failure) : ok(coins);
  });
}

/** Whether leaving out a coin's row could make a market, or the account, pass for flat. */
function mayHoldPositions(
  { markets, marginCoins }: Session,
  market: Market | undefined,
  row: unknown,
): boolean {
  if (!isRecord(row)) return true;
  const name = textAt(row, "marginCoin")?.toUpperCase();
  const isOwnCoin = (each: Market): boolean => name === undefined || marginCoins.of(each) === name;
  const { positionVos } = row;
  const holdsMargin = MARGINS.some((field) => Number(textAt(row, field) ?? 0) !== 0);
  if (!Array.isArray(positionVos)) {
    if (market) return isOwnCoin(market) || isRecord(positionVos);
    return holdsMargin || Boolean(positionVos) || markets.all.some(isOwnCoin);
  }
  const held = positionVos.filter(
    (each) => !(isRecord(each) && Array.isArray(each.positions) && !each.positions.length),
  );
  if (!market) return holdsMargin || held.length > 0;
  const isNamed = held.some((each) => (textAt(each, "contractName") ?? market.id) === market.id);
  return isNamed || (holdsMargin && isOwnCoin(market));
}

async function undecoded(session: Session, market: Market | undefined, call: Call): AsyncResult<unknown[]> {
  if (session.brand.positionsFrom === "positionList") {
    const records = await byShiftingNumber(POSITION_PAGE, async (page) =>
      chain(
        await session.extras.send(getRecords, { page, limit: POSITION_PAGE }, call),
        ({ records, total }) => numbered(page, records, total),
      ),
    );
    if (!failedAs(records, "unsupported")) return records;
  }
  return chain(await readAccount(session, call, (row) => mayHoldPositions(session, market, row)), (coins) => {
    const hiding = coins.filter(hidesPositions).map(({ marginCoin }) => marginCoin.toUpperCase());
    const coin = hiding.find((name) => !market || session.marginCoins.of(market) === name);
    if (coin)
      return ofRow(fail("bad_reply", `The row of ${coin} holds margin, and has no list of positions.`));
    return ok(
      coins
        .flatMap(({ positionVos }) => positionVos)
        .flatMap(({ contractName, positions }) => positions.map((row) => ({ ...Object(row), contractName }))),
    );
  });
}

/** The open positions of a market, or of the account. One of them that cannot be read fails the whole. */
export async function livePositions(
  session: Session,
  market: Market | undefined,
  call: Call,
): AsyncResult<HeldRow[]> {
  const { clock, marginModes, modeSetAt } = session;
  const shownFrom = clock.monotonic() - LATENESS.positionsMs;
  return chain(await undecoded(session, market, call), (rows): Result<HeldRow[]> => {
    const live: HeldRow[] = [];
    for (const row of rows) {
      const name = textAt(row, "contractName");
      const isWanted = !market || (name ?? market.id) === market.id;
      const read = decode(HeldRow, row, `The row of a position in ${name ?? "some contract"}`);
      if (isLeft(read) && isWanted) return ofRow(read);
      if (isLeft(read) || !isLive(read.right)) continue;
      const { contractName, positionType } = read.right;
      if (positionType && (modeSetAt.get(contractName) ?? shownFrom) <= shownFrom)
        marginModes.set(contractName, positionType);
      if (isWanted) live.push(read.right);
    }
    return ok(live);
  });
}
