// The names that an installed perpkit exports, as lines of text that a later build can be held to.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { INFERRED } from "./inferred.js";

/**
 * perpkit alone makes these, and they gain required members as it gains calls and venues. Any other type may be
 * written out by a program, so its new members must be optional.
 */
const GROWING = new Set([
  "AdapterContext",
  "BybitLegacyNative",
  "BybitNative",
  "Exchange",
  "ExchangeCalls",
  "FpCalls",
  "FuturesOpenApiNative",
  "MarketDirectory",
  "NativeByVenue",
  "Simulator",
]);

const HIDDEN = ts.ModifierFlags.NonPublicAccessibilityModifier;

/** An interface's members with `?` if optional, a union's strings in quotes, and a value's own members after a dot. */
function membersOf(checker: ts.TypeChecker, symbol: ts.Symbol): string[] {
  const propertiesOf = (type: ts.Type): string[] =>
    (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection) ? type.getProperties() : [])
      .filter(({ name }) => /^\w+$/.test(name) && name !== "prototype")
      .filter(({ valueDeclaration: at }) => !at || !(ts.getCombinedModifierFlags(at) & HIDDEN))
      .filter(({ declarations }) => !declarations?.[0]?.getSourceFile().hasNoDefaultLib)
      .map(({ name, flags }) => (flags & ts.SymbolFlags.Optional ? `${name}?` : name));
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const strings = (declared.isUnion() ? declared.types : []).filter((each) => each.isStringLiteral());
  const own = symbol.flags & ts.SymbolFlags.Value ? propertiesOf(checker.getTypeOfSymbol(symbol)) : [];
  return [
    ...propertiesOf(declared),
    ...strings.map(({ value }) => `"${value}"`),
    ...own.map((name) => `.${name}`),
  ].sort();
}

/** One line for each export of the perpkit that a folder has installed: entry, name, kind and members. */
export function surfaceOf(app: string): string[] {
  const root = join(app, "node_modules/perpkit");
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries<{ types?: string }>(exports).flatMap(([path, { types }]) =>
    types && path !== INFERRED ? { entry: `perpkit${path.slice(1)}`, file: join(root, types) } : [],
  );
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(({ entry, file }) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is missing, or exports nothing.`);
    const values = new Set(
      checker
        .getTypeOfSymbol(module)
        .getProperties()
        .map(({ name }) => name),
    );
    const lines = checker.getExportsOfModule(module).map((alias) => {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      const kind = values.has(alias.name) ? "value" : symbol.flags & ts.SymbolFlags.Class ? "class" : "type";
      return [entry, alias.name, kind, ...membersOf(checker, symbol)].join(" ");
    });
    return lines.sort();
  });
}

/** What would break a program that was written for the released surface. */
export function breaches(released: readonly string[], built: readonly string[]): string[] {
  return released.flatMap((line) => {
    const [entry, name = "", kind, ...members] = line.split(" ");
    const now = built.find((each) => each.startsWith(`${entry} ${name} `))?.split(" ");
    if (!now) return `${entry} no longer exports ${name}.`;
    const [, , kindNow, ...membersNow] = now;
    if (kind === "value" && kindNow !== "value") return `${entry} exports ${name} as a type alone.`;
    const lost = members.filter((member) => !membersNow.includes(member));
    const isWritten = kind === "type" && !GROWING.has(name);
    const demanded = membersNow.filter(
      (member) => isWritten && /^\w+$/.test(member) && !members.includes(member),
    );
    return [
      ...lost.map((member) => `${name} of ${entry} no longer has ${member} as it was.`),
      ...demanded.map((member) => `${name} of ${entry} now requires ${member}. Make it optional.`),
    ];
  });
}
