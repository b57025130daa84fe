// The pages of the reference, and what goes on each.

import ts from "typescript";
import type { Item } from "./surface.js";

export interface Page {
  /** The file's name, without `.md`. */
  readonly name: string;
  readonly title: string;
  /** The import name that its items come from, unless one says otherwise. */
  readonly entry: string;
  /** What the index says of it. */
  readonly holds: string;
  /** Opens the page. */
  readonly intro: string;
  /** The source files whose exports it takes, in order. Without any, it takes the rest of its entry. */
  readonly sources?: readonly RegExp[];
  /** The names that come first. */
  readonly first: readonly string[];
}

function nativePage(name: string, venue: string, type: string, source: RegExp): Page {
  return {
    name: `native-${name}`,
    title: `${venue}: native calls`,
    entry: "perpkit",
    holds: `\`exchange.native\` on \`${name}\``,
    intro:
      `With \`venue: "${name}"\`, \`exchange.native\` has the venue's own endpoints, **in the venue's own units.** ` +
      "Parameters and rows keep the venue's field names, and its documents explain them. Every call also takes " +
      `\`{ signal }\` as its second argument. See [the venue's page](../venues/${name}.md).`,
    sources: [source],
    first: [type],
  };
}

export const PAGES: readonly Page[] = [
  {
    name: "exchange",
    title: "The Exchange",
    entry: "perpkit",
    holds: "`connect`, every call and stream, their options, and `Capabilities`",
    intro:
      "`connect` returns an `Exchange`, which is all that a strategy needs. In the examples, `exchange` is " +
      'connected to the `paper` venue and `symbol` is `"BTC/USDT:USDT"`. [Concepts](../concepts.md) explains the rules behind the calls.',
    sources: [
      /^connect\/(?:connect|strategy)$/,
      /^core\/exchange\/api/,
      /^core\/(?:contract\/call|streams\/merge)/,
      /^core\/model\/capabilities/,
    ],
    first: [
      "connect",
      "Exchange",
      "ExchangeCalls",
      "ExchangeStreams",
      "Stream",
      "merge",
      "Strategy",
      "StrategyContext",
    ],
  },
  {
    name: "trading",
    title: "Orders, positions and the account",
    entry: "perpkit",
    holds: "`OrderRequest`, `Order`, `Fill`, `Position`, `Balance` and the histories' rows",
    intro:
      "What the trading calls of an [Exchange](exchange.md) take and give. A quantity is in base currency on a " +
      "linear market and in quote face value on an inverse one, never in contracts.",
    sources: [/^core\/model\/order/, /^core\/model\/position/, /^core\/model\/account/],
    first: [
      "OrderRequest",
      "LimitOrderRequest",
      "MarketOrderRequest",
      "Order",
      "OrderStatus",
      "isFinal",
      "Fill",
      "Position",
      "Account",
      "Balance",
    ],
  },
  {
    name: "markets",
    title: "Markets and market data",
    entry: "perpkit",
    holds: "`Market`, `Ticker`, `OrderBook`, `Candle`, funding rates and fees",
    intro: "A contract's terms, and its public data. [Market data](../market-data.md) shows them in use.",
    sources: [/^core\/model\/market-data/, /^core\/model\/costs/, /^core\/model\/market$/],
    first: ["Market"],
  },
  {
    name: "decimal",
    title: "Decimal numbers",
    entry: "perpkit",
    holds: "`Decimal`, the type of every price and amount",
    intro:
      "Every price and amount that perpkit gives is a `Decimal`. Where it takes one, a string or a number will do.",
    sources: [/^core\/decimal/],
    first: ["Decimal"],
  },
  {
    name: "errors",
    title: "Errors and events",
    entry: "perpkit",
    holds: "`ExchangeError`, and what `onEvent` hears",
    intro:
      "Every failure is an `ExchangeError`; [Concepts](../concepts.md#errors) gives the cause of each kind. " +
      "[Events](../events.md) tell what the library does on your behalf.",
    sources: [/^core\/errors/, /^core\/events/],
    first: ["ExchangeError", "ErrorKind", "ErrorDetails", "ExchangeEvent"],
  },
  {
    name: "config",
    title: "The config",
    entry: "perpkit",
    holds: "`loadConfig`, and every field of every venue's config",
    intro: "What `connect` takes. [The config page](../config.md) shows the same as a file.",
    first: [
      "loadConfig",
      "Config",
      "CommonConfig",
      "RiskConfig",
      "RateLimitConfig",
      "StreamConfig",
      "PaperConfig",
      "BacktestConfig",
      "MarketHistory",
      "BinanceConfig",
      "BybitConfig",
      "OkxConfig",
      "FuturesOpenApiConfig",
      "BybitLegacyConfig",
    ],
  },
  {
    name: "backtest",
    title: "Backtests",
    entry: "perpkit/backtest",
    holds: "The report and its figures, `reportHtml` and `readHistory`",
    intro:
      "The result of a [backtest](../backtesting.md), and the readers of [history files](../history-files.md). " +
      "To start one, give `connect` a [`BacktestConfig`](config.md#backtestconfig).",
    sources: [/^backtest\/venue\/native/, /^backtest\/report/, /^backtest\/history/],
    first: ["BacktestNative", "BacktestReport", "reportHtml", "fillsCsv", "readHistory"],
  },
  {
    name: "simulator",
    title: "The simulator",
    entry: "perpkit/simulator",
    holds: "`createSimulator`, faults, lag, virtual time and the msw `handlers`",
    intro:
      "The venues' wire APIs on your own machine, for tests. [The simulator's page](../simulator.md) is the guide.",
    first: ["createSimulator", "Simulator", "SimulatorOptions", "handlers", "Faults"],
  },
  {
    name: "engine",
    title: "Matching engine",
    entry: "perpkit/simulator",
    holds: "`Engine`: move prices, pay funding and read the true account",
    intro:
      "The engine is `simulator.engine`, and `exchange.native.engine` on the [paper venue](../venues/paper.md).",
    sources: [/^simulator\/engine/, /^simulator\/paper\/adapter/],
    first: ["Engine"],
  },
  {
    name: "redis",
    title: "Redis",
    entry: "perpkit/redis",
    holds: "`redisStore`",
    intro: "One rate budget for several processes. [Shared limits](../shared-limits.md) is the guide.",
    first: ["redisStore"],
  },
  nativePage("binance", "Binance", "BinanceNative", /^binance\/.*Native$/),
  nativePage("bybit", "Bybit", "BybitNative", /^bybit\/v5\/.*Native$/),
  nativePage("bybit-legacy", "Bybit's legacy API", "BybitLegacyNative", /^bybit\/legacy\/.*Native$/),
  nativePage("futuresopenapi", "futuresopenapi", "FuturesOpenApiNative", /^futuresopenapi\/.*Native$/),
  nativePage("okx", "OKX", "OkxNative", /^okx\/.*Native$/),
  {
    name: "adapter",
    title: "Adapters",
    entry: "perpkit/adapter",
    holds: "The contract that a new venue implements, and the tools for it",
    intro:
      "What a new venue is built from. A strategy needs none of it. Start with [the guide](../adapters.md).",
    first: [
      "Venue",
      "AdapterContext",
      "Adapter",
      "Traits",
      "Protocol",
      "Endpoint",
      "Pipeline",
      "PushStreams",
      "SocketProtocol",
    ],
  },
  {
    name: "conformance",
    title: "Conformance suite",
    entry: "perpkit/conformance",
    holds: "`describeConformance`",
    intro: "The tests that every [adapter](../adapters.md) must pass.",
    first: ["describeConformance"],
  },
];

/** A page's `sources` are matched against the file, and against the file and the name together. */
function placeIn({ sources = [] }: Page, { source, name }: Item): number {
  return sources.findIndex((pattern) => pattern.test(source) || pattern.test(`${source} ${name}`));
}

/** What is not exported goes with whatever mentions it. */
export function pageOf(item: Item): Page {
  if (item.mentionedBy) return pageOf(item.mentionedBy);
  const [entry = ""] = item.entries;
  const isForAdapters = entry === "perpkit/adapter";
  const page =
    PAGES.find((candidate) => !isForAdapters && placeIn(candidate, item) >= 0) ??
    PAGES.find((candidate) => !candidate.sources && candidate.entry === entry) ??
    PAGES.findLast(
      (candidate) =>
        !candidate.sources && entry.startsWith(`${candidate.entry}/`) && candidate.entry !== "perpkit",
    );
  if (!page)
    throw new Error(`No page of the reference takes ${item.name} from ${entry}. Add one to pages.ts.`);
  return page;
}

/** The page's first names, then its exports as the source has them, then the rest by name. */
export function inOrder(page: Page, items: readonly Item[]): Item[] {
  const rank = ({ name, mentionedBy }: Item): number =>
    page.first.includes(name) ? page.first.indexOf(name) : page.first.length + (mentionedBy ? 1 : 0);
  const group = ({ name, source, mentionedBy, declarations }: Item): string => {
    if (mentionedBy) return `${name} ${source}`;
    // A namespace and its members stay together, at the end.
    const isInNamespace = name.includes(".") || declarations.some(ts.isNamespaceExport);
    return isInNamespace ? `zz ${name}` : source;
  };
  const start = ({ declarations }: Item): number => declarations[0]?.pos ?? 0;
  const place = (item: Item): number => (item.mentionedBy ? 0 : placeIn(page, item));
  return items.toSorted(
    (a, b) =>
      rank(a) - rank(b) ||
      place(a) - place(b) ||
      group(a).localeCompare(group(b), "en") ||
      start(a) - start(b),
  );
}
