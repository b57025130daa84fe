// Which members the section of a class or an interface shows, and how.

import ts from "typescript";
import type { Base, Item, Surface } from "./surface.js";
import { codeOf, commentOn, type Member } from "./syntax.js";

/** A base with no more fields than this has them repeated, to save the reader a jump. */
const REPEATED_FIELDS = 12;

/** An item's members, with those of the bases that are small, partial or not exported, and its other bases. */
export function flattened(surface: Surface, item: Item): { members: Member[]; bases: Base[] } {
  const own = surface.membersOf(item);
  const members = [...own];
  const bases: Base[] = [];
  for (const extended of surface.basesOf(item)) {
    const { base, only } = extended;
    const inner = base && !base.declarations.some(ts.isTypeAliasDeclaration) && flattened(surface, base);
    const isSmall = inner && inner.members.length <= REPEATED_FIELDS && !inner.members.some(isMethod);
    if (!inner || !(only ? inner.bases.length === 0 : isSmall || base.mentionedBy)) {
      bases.push(extended);
      continue;
    }
    const known = new Set(members.map(nameOf));
    const isTaken = (name: string): boolean => !known.has(name) && (only?.includes(name) ?? true);
    members.push(...inner.members.filter((member) => isTaken(nameOf(member))));
    bases.push(...inner.bases);
  }
  // Where fields come from several types, their order means nothing, and so the required ones lead.
  if (members.length > own.length) members.sort((a, b) => Number(isOptional(a)) - Number(isOptional(b)));
  return { members, bases };
}

/** The defaults of the type parameters of the interface that a node is in, where they tell a reader something. */
export function defaultsFor(node: ts.Node): Map<string, ts.TypeNode> {
  const parameters = ts.findAncestor(node, ts.isInterfaceDeclaration)?.typeParameters ?? [];
  return new Map(
    parameters.flatMap(({ name, default: given }) =>
      given && (ts.isTypeReferenceNode(given) || ts.isUnionTypeNode(given))
        ? [[name.text, given] as const]
        : [],
    ),
  );
}

export function isMethod(member: Member): boolean {
  return (
    ts.isMethodSignature(member) || ts.isMethodDeclaration(member) || ts.isConstructorDeclaration(member)
  );
}

export function isOptional(member: Member): boolean {
  return "questionToken" in member && member.questionToken !== undefined;
}

/** A wire type's fields may have no text, and are then shown in place. */
export function isExplained({ members }: ts.TypeLiteralNode): boolean {
  return members.some(commentOn);
}

export function nameOf(member: Member): string {
  if (ts.isIndexSignatureDeclaration(member)) return `[${member.parameters.map(codeOf).join()}]`;
  return member.name?.getText() ?? "constructor";
}
