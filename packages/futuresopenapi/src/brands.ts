import type { ErrorKind } from "@perpkit/core";

/** A brand whose addresses and habits perpkit knows. */
export type BrandName =
  "aivora" | "bitbaby" | "coinchief" | "fameex" | "fokawa" | "idax" | "koinbay" | "xme" | "yex" | "zke";

/** How one brand differs from the others. */
export interface Brand {
  /** It may end in a path prefix, which is sent but not signed. */
  readonly baseUrl: string | undefined;
  /** Absent where the brand's socket speaks another protocol, so that its market data is polled. */
  readonly streamUrl: string | undefined;
  readonly heartbeat: "server" | "client";
  /** The codes that mean different things on different brands. */
  readonly errors: Readonly<Partial<Record<ErrorKind, readonly number[]>>>;
  /** Whether a closing market order's volume is read as money too, and not only an opening one's. */
  readonly closesByValue: boolean;
  /** Which field of `index` holds the rate of the next settlement. */
  readonly upcomingRate: "currentFundRate" | "nextFundRate";
  /** Whether `contract_config` is known to give each contract's funding period. */
  readonly listsFundingPeriods: boolean;
  readonly positionsFrom: "account" | "positionList";
  /** Whether `cancel_all` is worth trying. */
  readonly cancelsInBulk: boolean;
  /** `older` has no `profitLossOrder`, and has its own paths for placing and canceling a trigger. */
  readonly triggerPaths: "current" | "older";
  /** Whether an order in the book keeps the status `INIT`, which elsewhere comes before `NEW`. */
  readonly restsAsInit: boolean;
  /** Contracts whose prices are not for one unit of their base currency, though nothing in them says so. */
  readonly unclearUnits: readonly string[];
}

/** What is assumed of a brand that is not listed. Its disputed error codes are all plain rejections. */
export const UNKNOWN_BRAND: Brand = {
  baseUrl: undefined,
  streamUrl: undefined,
  heartbeat: "server",
  errors: {},
  closesByValue: false,
  upcomingRate: "currentFundRate",
  listsFundingPeriods: false,
  positionsFrom: "account",
  cancelsInBulk: true,
  triggerPaths: "current",
  restsAsInit: false,
  unclearUnits: [],
};

const CURRENT_CHAINUP: Brand["errors"] = {
  insufficient_funds: [-1147],
  invalid_request: [-1149, -1150, -1151, -1152, -1155, -1156, -1165],
  forbidden: [-1160],
};

const OLDER_CHAINUP: Brand["errors"] = { invalid_request: [-1147], auth: [-2200] };

const PER_THOUSAND = ["E-SHIB-USDT", "E-PEPE-USDT"];

function at(domain: string, differences: Partial<Brand> = {}): Brand {
  const hosts = { baseUrl: `https://futuresopenapi.${domain}`, streamUrl: `wss://futuresws.${domain}` };
  return { ...UNKNOWN_BRAND, ...hosts, ...differences };
}

export const BRANDS: Readonly<Record<BrandName, Brand>> = {
  aivora: { ...UNKNOWN_BRAND, baseUrl: "https://openapi.aivora.com/futures/open" },
  bitbaby: { ...UNKNOWN_BRAND, baseUrl: "https://openapi.bitbaby.com/futures/open" },
  coinchief: at("coinchief.live"),
  fameex: at("fameex.com", {
    heartbeat: "client",
    errors: { ...OLDER_CHAINUP, forbidden: [35] },
    closesByValue: true,
    upcomingRate: "nextFundRate",
    listsFundingPeriods: true,
    positionsFrom: "positionList",
    cancelsInBulk: false,
  }),
  fokawa: at("fokawa.com"),
  idax: at("idax.exchange", { unclearUnits: PER_THOUSAND }),
  koinbay: at("koinbay.com", {
    errors: OLDER_CHAINUP,
    triggerPaths: "older",
    restsAsInit: true,
    unclearUnits: PER_THOUSAND,
  }),
  xme: at("x.me"),
  yex: at("yex.io"),
  zke: at("zke.com", { errors: CURRENT_CHAINUP }),
};

/** A call's current and older paths, with the one that a brand is expected to have first. */
export function likelierFirst<A>({ triggerPaths }: Brand, current: A, older: A): readonly [A, A] {
  return triggerPaths === "older" ? [older, current] : [current, older];
}
