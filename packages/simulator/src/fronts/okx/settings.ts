import type { MarginMode } from "@perpkit/core";
import type { EngineMarket } from "../../engine/market.js";
import { decline, USER_ID } from "../../wire/front.js";
import type { Params } from "../../wire/params.js";
import { type Endpoints, isHedged, marketOf, marketsIn, type Okx } from "./context.js";
import { familyOf } from "./instruments.js";
import { leverageOf, readMode } from "./order-request.js";

const POSITION_MODES = { net_mode: "one_way", long_short_mode: "hedge" } as const;

function config(okx: Okx): object[] {
  const uid = String(USER_ID);
  return [
    {
      uid,
      mainUid: uid,
      acctLv: "2",
      posMode: isHedged(okx) ? "long_short_mode" : "net_mode",
      perm: okx.credentials.readOnly ? "read_only" : "read_only,trade",
      acctStpMode: "cancel_maker",
      autoLoan: false,
      ctIsoMode: "automatic",
      mgnIsoMode: "automatic",
      greeksType: "PA",
      feeType: "0",
      ip: "",
      type: "0",
      kycLv: "3",
      label: "simulator",
      level: "Lv1",
      levelTmp: "",
      roleType: "0",
      settleCcy: "USD",
      settleCcyList: ["USD"],
    },
  ];
}

function requireNoOrders({ engine }: Okx, { symbol }: EngineMarket, mode: MarginMode): void {
  if (engine.settings(symbol).marginMode !== mode) return;
  const { resting, waiting } = engine.usage(symbol);
  if (resting > 0) decline(mode === "cross" ? 59107 : 59101, `${symbol} has open orders`);
  if (waiting > 0) decline(mode === "cross" ? 59669 : 59668, `${symbol} has algo orders`);
}

function setLeverage(okx: Okx, params: Params): object[] {
  const { engine, catalog, spareLeverage } = okx;
  const market = marketOf(okx, params);
  const [lever, mode] = [params.needDecimal("lever"), readMode(params, "mgnMode")];
  const posSide = params.oneOf("posSide", ["net", "long", "short"]);
  const isPerLeg = mode === "isolated" && isHedged(okx, market.symbol);
  if (isPerLeg !== (posSide === "long" || posSide === "short"))
    params.refuse("posSide", "must name a leg for isolated margin in hedge mode, and only then");
  if (lever.lt(1)) params.refuse("lever", "must be at least 1");
  const isSibling = (other: EngineMarket): boolean =>
    other.expiry !== undefined && other.delistedAt === undefined && familyOf(other) === familyOf(market);
  const markets =
    mode === "cross" && market.expiry !== undefined ? catalog.all().filter(isSibling) : [market];
  for (const each of markets) {
    if (lever.gt(each.maxLeverage)) decline(59102, `the most is ${each.maxLeverage}`);
    requireNoOrders(okx, each, mode);
  }
  for (const { symbol } of markets) {
    if (engine.settings(symbol).marginMode === mode) engine.setLeverage(symbol, lever);
    else spareLeverage.set(`${symbol} ${mode}`, lever);
  }
  return [{ instId: params.text("instId"), lever, mgnMode: mode, posSide: posSide ?? "" }];
}

function leverageInfo(okx: Okx, params: Params): object[] {
  const mode = readMode(params, "mgnMode");
  params.need("instId");
  return marketsIn(okx, params, false).flatMap((market) =>
    (isHedged(okx, market.symbol) ? ["long", "short"] : ["net"]).map((posSide) => ({
      instId: okx.catalog.name(market.symbol),
      lever: leverageOf(okx, market, mode),
      mgnMode: mode,
      posSide,
    })),
  );
}

/** No source says that the present mode can be repeated while anything is open, so it cannot. */
function setPositionMode({ engine }: Okx, params: Params): object[] {
  const mode = params.needChoice("posMode", POSITION_MODES);
  const { resting, waiting, positions } = engine.usage();
  if (resting + waiting + positions > 0) decline(59000, "there are open orders or positions");
  engine.setPositionMode(mode);
  return [{ posMode: params.text("posMode") }];
}

function adjustMargin(okx: Okx, params: Params): object[] {
  const { symbol } = marketOf(okx, params);
  const posSide = params.oneOf("posSide", ["net", "long", "short"]) ?? params.missing("posSide");
  if (isHedged(okx, symbol) === (posSide === "net"))
    params.refuse("posSide", "does not match the position mode");
  const [sign, amt] = [params.needChoice("type", { add: 1, reduce: -1 }), params.needDecimal("amt")];
  if (!amt.isPositive() || amt.places() > 8) params.refuse("amt", "must be above 0, with at most 8 places");
  okx.engine.adjustMargin(symbol, amt.mul(sign), posSide === "net" ? undefined : posSide);
  return [{ instId: params.text("instId"), posSide, amt, type: params.text("type") }];
}

export const SETTINGS: Endpoints = {
  "GET /account/config": { limit: 5, run: config },
  "GET /account/leverage-info": { limit: 20, run: leverageInfo },
  "POST /account/set-leverage": { limit: 20, codes: { funds: 59108 }, run: setLeverage },
  "POST /account/set-position-mode": { limit: 5, run: setPositionMode },
  "POST /account/position/margin-balance": {
    limit: 20,
    codes: { funds: 59303, no_position: 59300 },
    run: adjustMargin,
  },
};
