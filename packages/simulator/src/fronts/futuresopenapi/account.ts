import { Decimal } from "@perpkit/core";
import type { EngineBalance, EngineLedgerEntry, EnginePosition } from "../../engine/rows.js";
import { bare, type Params, pageOf } from "../../wire/params.js";
import {
  aliasOf,
  type Contract,
  contractOf,
  type Endpoints,
  type Futures,
  localTime,
  padded,
  wrapped,
} from "./context.js";
import { fail } from "./errors.js";
import { briefPositionRow, listedPositionRow, positionRow } from "./position-rows.js";

/** A contract with its open legs. */
interface Holding {
  readonly contract: Contract;
  readonly positions: EnginePosition[];
}

function holdings(futures: Futures): Holding[] {
  const { shown } = futures;
  return [...new Set(shown.positions().map(({ symbol }) => symbol))].flatMap((symbol) => {
    const contract = futures.bySymbol(symbol);
    return contract ? [{ contract, positions: shown.positions(symbol) }] : [];
  });
}

function accountRow(balance: EngineBalance, held: readonly Holding[]): object {
  const { total, available, orderMargin, isolatedMargin } = balance;
  const isolated = held
    .flatMap(({ positions }) => positions)
    .filter(({ marginMode }) => marginMode === "isolated");
  const partEquity = isolatedMargin.add(Decimal.sum(isolated.map(({ unrealizedPnl }) => unrealizedPnl)));
  return {
    marginCoin: balance.currency,
    // In Bitrue's documented sample this equals the cross equity, so it includes cross margin.
    accountNormal: padded(total.sub(orderMargin).sub(isolatedMargin)),
    accountLock: padded(orderMargin),
    partPositionNormal: padded(isolatedMargin),
    // Cross margin with what covers unrealized cross losses, so that the rest of `accountNormal` is free.
    totalPositionNormal: padded(total.sub(available).sub(orderMargin).sub(isolatedMargin)),
    achievedAmount: 0,
    unrealizedAmount: bare(balance.unrealizedPnl),
    totalEquity: bare(balance.equity.sub(partEquity)),
    partEquity: bare(partEquity),
    totalCost: bare(balance.crossMargin),
    totalMarginRate: 0,
    sumMarginRate: 0,
    positionVos: held.map(({ contract, positions }) => ({
      contractId: contract.id,
      contractName: contract.name,
      contractSymbol: aliasOf(contract),
      positions: positions.map((position) => positionRow(contract, position)),
    })),
  };
}

function account(futures: Futures): object {
  const held = holdings(futures);
  const inCoin = (coin: string): Holding[] => held.filter(({ contract }) => contract.market.settle === coin);
  return {
    account: futures.shown.balances().map((balance) => accountRow(balance, inCoin(balance.currency))),
  };
}

function positionList(futures: Futures, params: Params): object {
  const only = params.text("contractName") === undefined ? undefined : contractOf(futures, params);
  const rows = holdings(futures)
    .filter(({ contract }) => !only || contract.name === only.name)
    .flatMap(({ contract, positions }) => positions.map((position) => ({ contract, position })));
  const [current, size] = [params.page(), params.limit(10, 1000)];
  const records = pageOf(rows, current, size).map(({ contract, position }) =>
    listedPositionRow(contract, position),
  );
  return wrapped({ records, total: rows.length, size, current, pages: Math.ceil(rows.length / size) });
}

function editLeverage(futures: Futures, params: Params): object {
  const { engine, symbol } = contractOf(futures, params);
  const leverage = params.integer("nowLevel") ?? params.missing("nowLevel");
  const changes = !engine.settings(symbol).leverage.eq(leverage);
  if (changes && engine.usage(symbol).resting > 0) fail(-3007);
  engine.setLeverage(symbol, leverage);
  return wrapped(null);
}

function editMarginMode(futures: Futures, params: Params): object {
  const { engine, symbol } = contractOf(futures, params);
  const mode = params.needChoice("marginModel", { 1: "cross", 2: "isolated" } as const);
  const inUse = Object.values(engine.usage(symbol)).some((count) => count > 0);
  if (inUse && mode !== engine.settings(symbol).marginMode) fail(-1206);
  engine.setMarginMode(mode, symbol);
  return wrapped(null);
}

function editPositionMargin({ engine }: Futures, params: Params): object {
  const id = params.digits("positionId") ?? params.missing("positionId");
  const position =
    engine.positions().find((each) => each.id === id) ??
    params.refuse("positionId", "is not an open position");
  engine.adjustMargin(position.symbol, params.needDecimal("amount"), position.side);
  return wrapped(null);
}

/** One row of the venue's statement. `scene` is its type. */
interface Transaction {
  readonly entry: EngineLedgerEntry;
  readonly scene: number;
  readonly amount: Decimal;
  readonly balance: Decimal;
}

/** Newest first. A fill is its fee and then, if it closed something, its profit. */
function transactionsOf(entry: EngineLedgerEntry): Transaction[] {
  const { fill, type, amount, balance } = entry;
  if (!fill) return [{ entry, scene: type === "funding" ? 5 : type === "deposit" ? 1 : 2, amount, balance }];
  const closes = fill.closed.isPositive();
  const fee = { entry, scene: closes ? 7 : 6, amount: fill.fee.neg(), balance: balance.sub(fill.pnl) };
  return closes ? [{ entry, scene: 13, amount: fill.pnl, balance }, fee] : [fee];
}

/** The name that the venue's pages show, which is not the contract's name in the API. */
function otherName(contract: Contract | undefined): string {
  return contract ? aliasOf(contract) : "";
}

function transactions(futures: Futures, params: Params): object {
  const coin = params.need("symbol");
  const since = params.integer("beginTime") ?? params.missing("beginTime");
  const end = params.integer("endTime") ?? params.missing("endTime");
  if ((params.text("page") === undefined) !== (params.text("limit") === undefined))
    params.refuse("page", "and limit go together");
  const [page, limit, type] = [params.page(), params.limit(200, 200), params.digits("type")];
  const all = futures.shown
    .ledger({ since, until: end + 1, newestFirst: true, where: ({ currency }) => currency === coin })
    .flatMap(transactionsOf)
    .filter(({ scene }) => type === undefined || String(scene) === type);
  const transList = pageOf(all, page, limit).map(({ entry, scene, amount, balance }) => ({
    id: bare(`${entry.id}${scene === 13 ? 1 : 0}`),
    contractOtherName: otherName(futures.bySymbol(entry.symbol)),
    type: String(scene),
    scene,
    amount: bare(amount),
    afterBalance: bare(balance),
    ctime: localTime(entry.time).replace("T", " "),
    ctimeMillis: entry.time,
  }));
  return wrapped({ transList, count: all.length, page, limit });
}

function positions(futures: Futures, params: Params): object {
  const contract = contractOf(futures, params);
  return {
    positions: contract.shown.positions(contract.symbol).map((leg) => briefPositionRow(contract, leg)),
  };
}

function editPositionMode(futures: Futures, params: Params): object {
  contractOf(futures, params);
  futures.engine.setPositionMode(params.needChoice("positionModel", { 1: "one_way", 2: "hedge" } as const));
  return wrapped(null);
}

export const ACCOUNT: Endpoints = {
  "GET account": { access: "read", limited: true, run: account },
  "GET positions": { access: "read", run: positions },
  "POST positionList": { access: "read", run: positionList },
  "POST get_user_transaction": { access: "read", run: transactions },
  "POST edit_lever": { access: "write", run: editLeverage },
  "POST edit_user_margin_model": { access: "write", run: editMarginMode },
  "POST edit_position_margin": { access: "write", run: editPositionMargin },
  "POST edit_user_position_model": { access: "write", run: editPositionMode },
};
