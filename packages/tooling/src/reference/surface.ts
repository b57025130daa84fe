// Finds everything that a user of the package can meet: what each entry exports, and what that mentions.

import ts from "typescript";
import { type NativeMethod, nativeMethods } from "./native.js";
import { commentOn, isPublic, type Member, mentionIn, resolved } from "./syntax.js";

/** One named declaration, with its overloads. */
export interface Item {
  /** With its namespace, as in `codec.list`. */
  readonly name: string;
  readonly declarations: readonly ts.Declaration[];
  /** Its file, as in `core/model/order`. */
  readonly source: string;
  /** The entries that export it. Empty if it is only mentioned. */
  readonly entries: string[];
  /** Whether it is exported as a value, and not just as a type. */
  isValue: boolean;
  /** The first item found to mention it, unless it is exported. */
  readonly mentionedBy: Item | undefined;
}

/** What a class or an interface extends. */
export interface Base {
  readonly node: ts.Node;
  /** Absent if it is generic, or is not ours. */
  readonly base: Item | undefined;
  /** The names of the members that are taken, if not all are. */
  readonly only?: readonly string[];
}

const FOREIGN = /\/node_modules\/(?!perpkit\/)/;

export class Surface {
  readonly items: Item[] = [];
  private readonly bySymbol = new Map<ts.Symbol, Item>();
  private readonly checker: ts.TypeChecker;

  /** `entries` gives the file behind each import name. */
  constructor(program: ts.Program, entries: ReadonlyMap<string, string>) {
    this.checker = program.getTypeChecker();
    for (const [entry, file] of entries) {
      const source = program.getSourceFile(file);
      const module = source && this.checker.getSymbolAtLocation(source);
      if (!module) throw new Error(`${file} is not a module. Run \`npm run build\` first.`);
      this.addExports(module, entry, "");
    }
    // The list grows as it is read.
    for (const item of this.items) for (const node of this.partsOf(item)) this.addMentions(node, item);
  }

  /** The items that a node mentions, in order. */
  mentionsIn(node: ts.Node): Item[] {
    return [...new Set(this.symbolsIn(node).flatMap((symbol) => this.bySymbol.get(symbol) ?? []))];
  }

  /** A class's or an interface's own members. A class that is exported only as a type cannot be constructed. */
  membersOf(item: Item): Member[] {
    return item.declarations
      .flatMap((node): readonly Member[] =>
        ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) ? node.members : [],
      )
      .filter((member) => isPublic(member) && (item.isValue || !ts.isConstructorDeclaration(member)));
  }

  basesOf(item: Item): Base[] {
    return item.declarations
      .flatMap((node) =>
        ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : [],
      )
      .flatMap(({ types }) => types)
      .map((node) => {
        const [base] = this.mentionsIn(node);
        if (!/^(?:Omit|Pick)$/.test(node.expression.getText()))
          return { node, base: node.typeArguments ? undefined : base };
        const properties = this.checker.getTypeAtLocation(node).getProperties();
        return { node, base, only: properties.map(({ name }) => name) };
      });
  }

  /** What an editor shows on hover. A member without text of its own takes that of the one it implements. */
  textOf(node: ts.Declaration): string {
    if (ts.isNamespaceExport(node)) return commentOn(node.parent);
    const name = ts.getNameOfDeclaration(node);
    const symbol = name && this.checker.getSymbolAtLocation(name);
    if (!symbol || symbol.declarations?.some(commentOn)) return commentOn(node);
    return ts.displayPartsToString(symbol.getDocumentationComment(this.checker));
  }

  /** The methods of a wire venue's `native`; none for any other item. */
  nativeMethodsOf({ name, declarations: [node] }: Item): NativeMethod[] {
    return node && name.endsWith("Native") ? nativeMethods(this.checker, node) : [];
  }

  /** The nodes of an item that the reference shows. */
  private partsOf(item: Item): readonly ts.Node[] {
    const methods = this.nativeMethodsOf(item);
    if (methods.length > 0) return methods.flatMap(({ mentions }) => mentions);
    const heads = item.declarations.flatMap((node): readonly ts.Node[] =>
      ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)
        ? [...(node.typeParameters ?? []), ...(node.heritageClauses ?? [])]
        : [node],
    );
    return [...heads, ...this.membersOf(item)];
  }

  private addExports(module: ts.Symbol, entry: string, prefix: string): void {
    const values = this.checker.getTypeOfSymbol(module);
    const namespaces: [string, ts.Symbol][] = [];
    for (const exported of this.checker.getExportsOfModule(module)) {
      const symbol = resolved(this.checker, exported);
      const isNamespace = symbol.declarations?.some(ts.isSourceFile);
      const item = this.add(isNamespace ? exported : symbol, prefix + exported.name, undefined, true);
      if (!item) continue;
      item.entries.push(entry);
      item.isValue ||= this.checker.getPropertyOfType(values, exported.name) !== undefined;
      if (isNamespace) namespaces.push([exported.name, symbol]);
    }
    // These come last, so that what is also exported directly keeps its plain name.
    for (const [name, symbol] of namespaces) this.addExports(symbol, entry, `${name}.`);
  }

  private addMentions(node: ts.Node, by: Item): void {
    for (const symbol of this.symbolsIn(node)) this.add(symbol, symbol.name, by, false);
  }

  private add(
    symbol: ts.Symbol,
    name: string,
    mentionedBy: Item | undefined,
    isExported: boolean,
  ): Item | undefined {
    const known = this.bySymbol.get(symbol);
    if (known) return known;
    const all = (symbol.declarations ?? []).filter(isNamed);
    // A wire row and its codec share a name, and a signature means the row.
    const types = all.filter((node) => !ts.isVariableDeclaration(node));
    const declarations = isExported || types.length === 0 ? all : types;
    const file = declarations[0]?.getSourceFile().fileName;
    if (!file || (FOREIGN.test(file) && !isExported)) return undefined;
    const source = FOREIGN.test(file)
      ? "foreign"
      : file.replace(/^.*\/(?:dist\/types|packages)\/|(?:\.d)?\.ts$/g, "").replace("/src/", "/");
    const item = { name, declarations, source, entries: [], isValue: false, mentionedBy };
    this.bySymbol.set(symbol, item);
    this.items.push(item);
    return item;
  }

  private symbolsIn(node: ts.Node): ts.Symbol[] {
    const name = mentionIn(node);
    const symbol = name && this.checker.getSymbolAtLocation(name);
    const found = symbol ? [resolved(this.checker, symbol)] : [];
    node.forEachChild((child) => {
      if (!ts.isBlock(child)) found.push(...this.symbolsIn(child));
    });
    return found;
  }
}

function isNamed(node: ts.Declaration): boolean {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isNamespaceExport(node)
  );
}
