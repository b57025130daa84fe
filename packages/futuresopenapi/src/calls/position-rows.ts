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
  ok,
  type Result,
  readableRows,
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

// The same calls with their positions left undecoded, so that one contract's row cannot hide another's.
const getCoins = {
  ...getAccount,
  reply: payload(
    codec.field("account", codec.list(codec.separately("marginCoin", accountRow(codec.unknown)))),
  ),
};
const getRecords = { ...getPositionList, reply: holding("records", positionPage(codec.unknown)) };

export async function readAccount(
  { api, marginCoins }: Session,
  call: Call,
): AsyncResult<AccountRow<unknown>[]> {
  // A coin that is left out could pass for one without positions.
  const coins = chain(await api.send(getCoins, {}, call), (rows) => readableRows(rows, {}));
  if (!isLeft(coins)) marginCoins.note(coins.right);
  return coins;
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
  return chain(await readAccount(session, call), (coins) => {
    const hiding = coins.filter(hidesPositions).map(({ marginCoin }) => marginCoin.toUpperCase());
    const coin = hiding.find((name) => !market || session.marginCoins.of(market) === name);
    if (coin) return fail("bad_reply", `The row of ${coin} holds margin, and has no list of positions.`);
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
      if (isLeft(read) && isWanted) return read;
      if (isLeft(read) || !isLive(read.right)) continue;
      const { contractName, positionType } = read.right;
      if (positionType && (modeSetAt.get(contractName) ?? shownFrom) <= shownFrom)
        marginModes.set(contractName, positionType);
      if (isWanted) live.push(read.right);
    }
    return ok(live);
  });
}
