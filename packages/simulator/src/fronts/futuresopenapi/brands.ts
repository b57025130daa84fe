import type { Interval } from "@perpkit/core";
import { DAY_MS } from "@perpkit/core/adapter";
import { oneOf, refuse } from "../../engine/refusal.js";

/**
 * A futuresopenapi deployment. `bare` has only the 16 endpoints of the shared specification, `koinbay` and
 * `fameex` add their own, and `chainup` has the vendor's with both brands' lists of positions.
 */
export type Brand = "chainup" | "fameex" | "koinbay" | "bare";

/** The points on which futuresopenapi's documents are silent or disagree. Each brand has its own defaults. */
export interface BrandWays {
  /** How a signed request to a path that the brand lacks is refused: by HTTP 404, or as if it had no key. */
  readonly unknownPath: 404 | -1002;
  /**
   * Which of the ordinary order endpoints know a waiting trigger: none (`separate`), `cancel` (`cancelable`),
   * also `GET order` (`readable`), or also `openOrders` (`listed`). With the last two it keeps its id on firing.
   */
  readonly triggers: "separate" | "cancelable" | "readable" | "listed";
  /** Whether `GET order` refuses a lookup by client id alone. */
  readonly needsOrderId: boolean;
  /** Whether the order that a trigger fires has the trigger's client id. */
  readonly firedKeepsClientId: boolean;
  /** Whether trigger types 3 and 4 may close a position. */
  readonly closingChases: boolean;
  /** Whether a trigger whose price has been reached already is refused, or fires at once. */
  readonly reachedTrigger: "refused" | "fired";
  /** How long a trigger waits before it lapses, in milliseconds. */
  readonly triggerLifeMs: number;
  /** Whether a close must state its position's margin mode in `positionType`. */
  readonly checksPositionType: boolean;
  /** Whether contracts in resting closes are kept from further closes. */
  readonly reservesCloses: boolean;
  /** Whether stops end and shrink with their position. If not, they wait on, and can close a later one. */
  readonly stopsFollowPosition?: boolean;
  /** Whether there is a market socket. */
  readonly sockets: boolean;
}

/** All that sets one brand apart. */
export interface Deployment extends BrandWays {
  readonly name: Brand;
  /** By method and path. A path without a leading slash is under `/fapi/v1/`. */
  readonly endpoints: readonly string[];
  /** The spellings that `klines` serves. */
  readonly intervals: Readonly<Record<string, Interval>>;
  /** Whether `klines` reads `startTime` and `endTime`. */
  readonly klineRanges: boolean;
  /** The largest page of a history. */
  readonly historyPage: number;
}

const SPECIFIED = [
  "GET ping",
  "GET time",
  "GET contracts",
  "GET depth",
  "GET ticker",
  "GET index",
  "GET klines",
  "POST order",
  "POST conditionOrder",
  "POST cancel",
  "GET order",
  "GET openOrders",
  "POST orderHistorical",
  "POST profitHistorical",
  "GET myTrades",
  "GET account",
];

const SETTINGS = ["POST edit_lever", "POST edit_user_margin_model", "POST edit_user_position_model"];

/** The spellings that every brand and the market socket share. */
export const COMMON_INTERVALS: Deployment["intervals"] = {
  "1min": "1m",
  "5min": "5m",
  "15min": "15m",
  "30min": "30m",
  "1day": "1d",
  "1week": "1w",
  "1month": "1M",
};

const CHAINUP: Deployment = {
  name: "chainup",
  endpoints: [
    ...SPECIFIED,
    ...SETTINGS,
    "GET ticker_all",
    "GET positions",
    "POST positionList",
    "POST conditionOrder/",
    "POST profitLossOrder",
    "POST trigger_order_list",
    "POST cancel_trigger_order",
    "POST cancel_all",
    "POST edit_position_margin",
    "POST get_user_transaction",
  ],
  intervals: { ...COMMON_INTERVALS, "60min": "1h", "4h": "4h" },
  klineRanges: true,
  historyPage: 500,
  unknownPath: 404,
  triggers: "separate",
  needsOrderId: false,
  firedKeepsClientId: true,
  closingChases: true,
  reachedTrigger: "refused",
  triggerLifeMs: 14 * DAY_MS,
  checksPositionType: false,
  reservesCloses: false,
  stopsFollowPosition: true,
  sockets: true,
};

const DEPLOYMENTS: Readonly<Record<Brand, Deployment>> = {
  chainup: CHAINUP,
  fameex: {
    ...CHAINUP,
    name: "fameex",
    endpoints: [
      ...SPECIFIED,
      ...SETTINGS,
      "POST positionList",
      "POST cancel_trigger_order",
      "GET /v1/inner/contract_config",
    ],
    intervals: { ...COMMON_INTERVALS, "1h": "1h" },
    historyPage: 1000,
    needsOrderId: true,
  },
  koinbay: {
    ...CHAINUP,
    name: "koinbay",
    endpoints: [
      ...SPECIFIED.filter((endpoint) => endpoint !== "POST conditionOrder"),
      ...SETTINGS,
      "GET ticker_all",
      "GET positions",
      "POST conditionOrder/",
      "POST trigger_order_list",
      "POST /v1/inner/trigger_order_cancel",
    ],
    klineRanges: false,
    needsOrderId: true,
    reservesCloses: true,
  },
  bare: {
    ...CHAINUP,
    name: "bare",
    endpoints: SPECIFIED,
    intervals: { ...COMMON_INTERVALS, "1h": "1h" },
    klineRanges: false,
    historyPage: 1000,
    triggers: "cancelable",
    needsOrderId: true,
    checksPositionType: true,
    sockets: false,
  },
};

const FLAG = [true, false];

const CHOICES: Readonly<Record<Exclude<keyof BrandWays, "triggerLifeMs">, readonly unknown[]>> = {
  unknownPath: [404, -1002],
  triggers: ["separate", "cancelable", "readable", "listed"],
  needsOrderId: FLAG,
  firedKeepsClientId: FLAG,
  closingChases: FLAG,
  reachedTrigger: ["refused", "fired"],
  checksPositionType: FLAG,
  reservesCloses: FLAG,
  stopsFollowPosition: FLAG,
  sockets: FLAG,
};

function checkWay(name: string, value: unknown): void {
  oneOf(name, [...Object.keys(CHOICES), "triggerLifeMs"], "A field of brandWays");
  if (name !== "triggerLifeMs") oneOf(value, CHOICES[name as keyof typeof CHOICES], `brandWays.${name}`);
  else if (!Number.isSafeInteger(value) || Number(value) <= 0)
    refuse("bad_value", `brandWays.triggerLifeMs must be whole milliseconds above 0, not ${String(value)}.`);
}

export function deploymentOf(brand: Brand = "chainup", ways: Partial<BrandWays> = {}): Deployment {
  const given = Object.entries(ways).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) checkWay(name, value);
  const usual = DEPLOYMENTS[oneOf(brand, Object.keys(DEPLOYMENTS) as Brand[], "brand")];
  return { ...usual, ...Object.fromEntries(given) };
}
