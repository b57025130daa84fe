import ts from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { VENUE_NAMES, venueNamed } from "../../packages/connect/src/venues.js";
import { COMMON_FIELDS } from "../../packages/core/src/config/common.js";
import { configOf } from "../../packages/core/src/config/read-config.js";
import { createApp, textOf } from "./app.js";

const HEAD = `
  import { connect, loadConfig } from "perpkit";
  import type * as P from "perpkit";
  import type { Venue } from "perpkit/adapter";
  import type { Simulator, WireVenue } from "perpkit/simulator";
  declare const simulator: Simulator, wire: WireVenue, name: P.VenueName, either: "bybit" | "okx";
  declare const acme: Venue<{ desk?: string }, { acme: true }>;
  declare function same<A>(): <B>(value: B, ...proof: [A, B] extends [B, A] ? [] : [never]) => void;
`;

const REFUSED: [string, string][] = [
  ...VENUE_NAMES.flatMap((venue): [string, string][] => [
    [`{ venue: "${venue}", testnet: true }`, "'testnet' does not exist in type"],
    [`{ venue: "${venue}", risk: { readonly: true } }`, "Did you mean to write 'readOnly'?"],
    [
      `{ venue: "${venue}", ${venue === "okx" ? "seed: 1" : 'region: "us"'} }`,
      "may only specify known properties",
    ],
  ]),
  ['{ venue: "paper", testnet: true }', "'testnet' does not exist in type 'PaperConfig'"],
  [
    '{ venue: "bybit", apikey: "k" }',
    "'apikey' does not exist in type 'BybitConfig'. Did you mean to write 'apiKey'?",
  ],
  ['{ venue: "bybit", passphrase: "p" }', "'passphrase' does not exist in type 'BybitConfig'"],
  ['{ venue: "bibyt" }', `Type '"bibyt"' is not assignable`],
  ['{ venue: "okx", environment: "prod" }', `Type '"prod"' is not assignable`],
  ['{ venue: "okx", rateLimit: { maxWait: 1 } }', "'maxWait' does not exist"],
  ['{ venue: "okx", tiemoutMs: 1, onEvent: (event) => event.type }', "'tiemoutMs' does not exist"],
  [
    '{ venue: "paper", follow: { venue: "bybit", region: "us" } }',
    "'region' does not exist in type 'BybitConfig'",
  ],
  ['{ venue: "backtest", history: [{ symbol: "s", candle: "c" }] }', "Did you mean to write 'candles'?"],
  ['{ venue: "backtest", fees: { make: 0 } }', "Did you mean to write 'maker'?"],
  ['{ ...simulator.config("bybit"), timeout: 1 }', "'timeout' does not exist"],
  ["{ ...(await loadConfig('f')), timeout: 1 }", "'timeout' does not exist"],
  ["{ venue: process.env.VENUE, testnet: true }", "'testnet' does not exist"],
  ["loadConfig('f')", "Promise<Config>"],
];

const ACCEPTED = [
  ...VENUE_NAMES.map(
    (venue) => `same<P.NativeByVenue["${venue}"]>()((await connect({ venue: "${venue}" })).native)`,
  ),
  "same<P.NativeByVenue[P.VenueName]>()((await connect(await loadConfig('f'))).native)",
  "connect({ ...(await loadConfig('f')), onEvent: (event) => event.type, risk: { readOnly: true } })",
  "connect({ ...(await loadConfig('f')), seed: 1, orderEntry: 'socket' })",
  "same<P.OkxNative>()((await connect(simulator.config('okx'))).native)",
  "same<P.BybitNative>()((await connect({ ...simulator.config('bybit'), fetch: simulator.fetch })).native)",
  "connect(simulator.config(wire))",
  "connect({ ...simulator.config(wire), maxSlippage: 0.1 })",
  "connect({ venue: 'paper', follow: simulator.config('bybit') })",
  "connect({ venue: 'paper', follow: { ...simulator.config(wire), maxSlippage: 0.1 } })",
  "connect({ venue: 'bybit', apiKey: process.env.KEY, apiSecret: process.env.SECRET, environment: 'demo' })",
  "connect({ venue: process.env.VENUE, apiKey: process.env.KEY })",
  "connect({ venue: process.env.VENUE as any, seed: 1 })",
  "connect({ venue: name }, { signal: AbortSignal.abort() })",
  "same<P.BybitNative | P.OkxNative>()((await connect({ venue: either, passphrase: 'p' })).native)",
  "connect(Math.random() < 0.5 ? { venue: 'paper', seed: 1 } : { venue: 'okx', region: 'us' })",
  "const held = { venue: 'paper', seed: 1 }; connect(held)",
  "const held = { venue: 'backtest', history: [{ symbol: 's', candles: ['c'] }] } as const; connect(held)",
  "connect(JSON.parse('{}')); connect({} as never)",
  "same<{ acme: true }>()((await connect({ venue: acme, desk: 'a', timeoutMs: 1 })).native)",
  "connect<{ desk?: string }, { acme: true }>({ venue: acme })",
  "same<P.PaperNative>()((await connect<P.PaperConfig>({ venue: 'paper' })).native)",
  "const open = <C extends P.Config>(config: C): Promise<P.Exchange<P.NativeByVenue[C['venue']]>> => connect(config)",
  "const open = <C extends P.Config>(config: C) => connect({ ...config, timeoutMs: 1 }); same<P.PaperNative>()((await open({ venue: 'paper' })).native)",
  "const open = <V extends P.VenueName>(config: P.Config & { venue: V }) => connect(config)",
  "const open = <V extends 'bybit'>(venue: V) => connect(simulator.config(venue))",
  "const open = <V extends P.VenueName>(venue: V) => connect({ venue, timeoutMs: 1 })",
  "const open: (config: P.Config) => Promise<P.Exchange> = connect",
  "const exchange: P.Exchange<P.PaperNative> = await connect({ venue: 'paper' })",
  "const exchange: Awaited<ReturnType<typeof connect>> = await connect({ venue: 'paper' })",
  "const exchange: P.Exchange = await loadConfig('f').then(connect)",
];

const TYPING = `connect({ venue: "okx", /*okx*/ }); connect({ venue: "/*venue*/" });
  connect({ venue: "paper", risk: { /*risk*/ } });
  connect({ venue: "okx", /*common*/timeoutMs: 1, /*own*/region: "us", risk: { /*nested*/maxOrderValue: 1 } });`;

const app = createApp();
afterAll(app.remove);
const editor = app.open({
  ...Object.fromEntries(REFUSED.map(([config], index) => [`refused${index}`, `${HEAD}connect(${config});`])),
  ...Object.fromEntries(ACCEPTED.map((code, index) => [`accepted${index}`, HEAD + code])),
  typing: HEAD + TYPING,
  configs: `${HEAD}export declare const config: P.Config;`,
});
const errorsIn = (name: string) => editor.getSemanticDiagnostics(app.pathOf(name)).map(textOf);

it.each(REFUSED.map((row, index) => [...row, index] as const))(
  "connect(%s) does not compile",
  (_, message, index) => {
    expect(errorsIn(`refused${index}`).join("\n")).toContain(message);
  },
);

it.each(ACCEPTED.map((code, index) => [code, index] as const))("%s compiles", (_, index) => {
  expect(errorsIn(`accepted${index}`)).toEqual([]);
});

describe("in an editor", () => {
  const at = (mark: string) =>
    [app.pathOf("typing"), (HEAD + TYPING).indexOf(`/*${mark}*/`) + mark.length + 4] as const;
  const offered = (mark: string) =>
    editor.getCompletionsAtPosition(...at(mark), {})!.entries.map(({ name }) => name);
  const hover = (mark: string) =>
    ts.displayPartsToString(editor.getQuickInfoAtPosition(...at(mark))?.documentation);

  it("completion offers the venues, and then that venue's fields", () => {
    expect(offered("venue").sort()).toEqual([...VENUE_NAMES].sort());
    expect(offered("okx").sort()).toEqual(
      [...Object.keys(COMMON_FIELDS), "marginMode", "passphrase", "region"].sort(),
    );
    expect(offered("risk").sort()).toEqual([
      "maxOrderValue",
      "maxPositionValue",
      "maxPriceDeviation",
      "readOnly",
    ]);
  });

  it("a field of a literal has hover text", () => {
    expect(hover("common")).toContain("in milliseconds. Defaults to 10000.");
    expect(hover("own")).toContain("Defaults to `global`.");
    expect(hover("nested")).toContain("quote currency");
  });
});

describe.each(VENUE_NAMES)("the config type of %s", (venue) => {
  /** Each field by its dotted name, down through groups and lists. */
  function fieldsOf(checker: ts.TypeChecker, type: ts.Type, prefix = ""): [string, ts.Symbol][] {
    if (type.isUnion()) return type.types.flatMap((each) => fieldsOf(checker, each, prefix));
    if (checker.isArrayType(type))
      return fieldsOf(checker, checker.getTypeArguments(type as ts.TypeReference)[0]!, prefix);
    const isGroup = /^(__type|MarketHistory|\w+Config)$/.test(type.symbol?.name ?? "");
    if (!isGroup || prefix === "follow.") return [];
    return type
      .getProperties()
      .flatMap((field): [string, ts.Symbol][] => [
        [prefix + field.name, field],
        ...fieldsOf(checker, checker.getTypeOfSymbol(field), `${prefix}${field.name}.`),
      ]);
  }

  function declared() {
    const program = editor.getProgram()!;
    const checker = program.getTypeChecker();
    const [config] = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(app.pathOf("configs"))!)!,
    );
    const own = (checker.getTypeOfSymbol(config!) as ts.UnionType).types.find(
      (type) => checker.typeToString(checker.getTypeOfSymbol(type.getProperty("venue")!)) === `"${venue}"`,
    )!;
    return fieldsOf(checker, own).map(([name, field]) => {
      const type = checker.getNonNullableType(checker.getTypeOfSymbol(field));
      const members = type.isUnion() ? type.types : [type];
      const choices = members.flatMap((each) => (each.isStringLiteral() ? [each.value] : [])).sort();
      return { name, choices, hover: ts.displayPartsToString(field.getDocumentationComment(checker)) };
    });
  }

  function namesIn(schema: any, prefix = ""): [string, string[]][] {
    const inner = [...(schema.anyOf ?? []), ...(schema.items ? [schema.items] : [])];
    return [
      ...inner.flatMap((each) => namesIn(each, prefix)),
      ...Object.entries<any>(schema.properties ?? {}).flatMap(([name, field]): [string, string[]][] => [
        [prefix + name, [...(field.anyOf?.[0].enum ?? [])].sort()],
        ...namesIn(field, `${prefix}${name}.`),
      ]),
    ];
  }

  it("has the fields and the choices that are read at run time", async () => {
    const adapter = await venueNamed(venue);
    const codeOnly = [...Object.keys({ ...COMMON_FIELDS, ...adapter.settings }), "rateLimit.store"];
    expect(Object.fromEntries(declared().map(({ name, choices }) => [name, choices]))).toEqual({
      venue: [venue],
      ...Object.fromEntries(codeOnly.map((name) => [name, []])),
      ...Object.fromEntries(namesIn(configOf(adapter).schema)),
    });
  });

  it("gives each field's default, and each duration's unit", () => {
    const lacking = declared().filter(
      ({ name, hover }) =>
        !(name === "venue" ? /\w/ : /default|required/i).test(hover) ||
        (name.endsWith("Ms") && !hover.includes("milliseconds")),
    );
    expect(lacking).toEqual([]);
  });
});
