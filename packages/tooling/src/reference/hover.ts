// Finds what an editor would show no text for.

import ts from "typescript";
import type { Item, Surface } from "./surface.js";
import { isPublic, literalsIn, type Member } from "./syntax.js";

/** A declaration without hover text. */
export interface Bare {
  /** As in `Order.price`. */
  readonly name: string;
  readonly source: string;
  readonly node: ts.Declaration;
}

/** A venue's own parameters and rows, which bear the venue's names and are explained by the venue's documents. */
export function isWire(item: Item): boolean {
  const { entries, mentionedBy, source } = item;
  if (entries.length > 0 || !mentionedBy || /^(?:core|simulator|backtest)\//.test(source)) return false;
  return mentionedBy.name.endsWith("Native") || isWire(mentionedBy);
}

export function withoutHoverText(surface: Surface): Bare[] {
  const check = (node: ts.Declaration, name: string, source: string): Bare[] => [
    ...(surface.textOf(node).trim() ? [] : [{ name, source, node }]),
    ...(ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) ? [] : literalsIn(node)).flatMap(
      ({ members }) => checkMembers(members, name, source),
    ),
  ];
  const checkMembers = (members: readonly Member[], owner: string, source: string): Bare[] =>
    members
      .filter((member) => isPublic(member) && !ts.isIndexSignatureDeclaration(member))
      .flatMap((member) => check(member, `${owner}.${member.name?.getText() ?? "constructor"}`, source));

  return surface.items
    .filter((item) => !isWire(item) && item.source !== "foreign")
    .flatMap((item) => [
      ...item.declarations.flatMap((node) => check(node, item.name, item.source)),
      ...checkMembers(surface.membersOf(item), item.name, item.source),
      ...surface
        .nativeMethodsOf(item)
        .filter(({ text }) => !text.trim())
        .map(({ name, declaration }) => ({
          name: `${item.name}.${name}`,
          source: item.source,
          node: declaration,
        })),
    ]);
}
