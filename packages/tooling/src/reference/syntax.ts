// What the reference and the check of hover text read from a declaration.

import ts from "typescript";

/** A field, method or constructor that a user of its type can see. */
export type Member = ts.TypeElement | ts.ClassElement;

export function isPublic(member: Member): boolean {
  const hidden = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;
  if (ts.getCombinedModifierFlags(member) & hidden) return false;
  return !(member.name && ts.isPrivateIdentifier(member.name));
}

/** The name by which a node mentions another declaration, if it does. */
export function mentionIn(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isExpressionWithTypeArguments(node)) return node.expression;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  return ts.isImportTypeNode(node) ? node.qualifier : undefined;
}

/** The object types that are written out within a type, without those nested in their fields. */
export function literalsIn(node: ts.Node | undefined): ts.TypeLiteralNode[] {
  if (!node) return [];
  if (ts.isTypeLiteralNode(node)) return [node];
  if (ts.isBlock(node)) return [];
  // What a conditional type tests for, or `Extract` picks by, is a pattern, and no value has its fields.
  if (ts.isTypeReferenceNode(node) && node.typeName.getText() === "Extract") return [];
  if (ts.isConditionalTypeNode(node)) return [node.trueType, node.falseType].flatMap(literalsIn);
  const found: ts.TypeLiteralNode[] = [];
  node.forEachChild((child) => void found.push(...literalsIn(child)));
  return found;
}

export function typeNodeOf(node: ts.Node): ts.TypeNode | undefined {
  return (node as { readonly type?: ts.TypeNode }).type;
}

/** What an imported or re-exported name stands for. */
export function resolved(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The doc comment written on a node itself. */
export function commentOn(node: ts.Node): string {
  const comments = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc);
  return ts.getTextOfJSDocComment(comments.at(-1)?.comment) ?? "";
}

/** The text of each of a node's tags of one name, such as `example`. */
export function tagsOn(node: ts.Node, name: string): string[] {
  return ts
    .getJSDocTags(node)
    .filter(({ tagName }) => tagName.text === name)
    .map(({ comment }) => ts.getTextOfJSDocComment(comment)?.trim() ?? "");
}

const PRINTER = ts.createPrinter({ removeComments: true });

/** A node's source on one line, without the words that only a compiler needs. */
export function codeOf(node: ts.Node): string {
  return PRINTER.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, " ")
    .replace(/\b(?:export|declare) /g, "")
    .replace(/\breadonly (?=[\w$]+\??:|\[\w+ in )/g, "")
    .replace(/(\?: [^;{}()]+?) \| undefined(?=[;,)])/g, "$1")
    .replace(/import\("[^"]+"\)\.|\b(?:rows|t)\.(?=[A-Z])/g, "")
    .replace(/;(?= }|$)/g, "");
}
