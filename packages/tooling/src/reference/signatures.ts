// Spells a declaration as the reference shows it.

import ts from "typescript";
import { alias, call } from "./markdown.js";
import { codeOf, typeNodeOf } from "./syntax.js";

export function typeParametersOf({
  typeParameters,
}: {
  readonly typeParameters?: readonly ts.Node[] | undefined;
}): string {
  return typeParameters ? `<${typeParameters.map(codeOf).join(", ")}>` : "";
}

/** A type alias, a constant, a function or a method, under the name given. Anything else has no code to show. */
export function codeFor(node: ts.Declaration, name: string): string {
  const type = typeNodeOf(node);
  const tail = type ? `: ${codeOf(type)}` : "";
  if (ts.isTypeAliasDeclaration(node)) {
    const members = ts.isUnionTypeNode(node.type) ? node.type.types : [node.type];
    return alias(`type ${name}${typeParametersOf(node)}`, members.map(codeOf));
  }
  if (ts.isVariableDeclaration(node))
    return `const ${name}${tail || (node.initializer ? ` = ${codeOf(node.initializer)}` : "")}`;
  if (!ts.isFunctionLike(node)) return "";
  const optional = ts.isMethodSignature(node) && node.questionToken && name ? "?" : "";
  return call(`${name}${optional}${typeParametersOf(node)}`, node.parameters.map(codeOf), tail);
}
