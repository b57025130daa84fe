// Reads the methods of `exchange.native` back from the table of endpoints that they are mapped from.

import ts from "typescript";
import { codeOf, mentionIn, resolved, typeNodeOf } from "./syntax.js";

interface Shape {
  /** The code of the two type arguments of an `Endpoint`. */
  readonly params: string;
  readonly reply: string;
  /** The nodes that they were read from. */
  readonly mentions: readonly ts.Node[];
}

/** One of a venue's own endpoints. */
export interface NativeMethod extends Shape {
  /** With the object that holds it, as in `usdm.getTime`. */
  readonly name: string;
  readonly declaration: ts.Declaration;
  /** What an editor shows for the method, which is not always the declaration's comment. */
  readonly text: string;
  readonly needsParams: boolean;
}

/** The endpoints of a `native` type, without `request`. It is empty for a venue that has no wire API. */
export function nativeMethods(checker: ts.TypeChecker, node: ts.Declaration): NativeMethod[] {
  const type = checker.getTypeAtLocation(node);
  return type.getProperty("request") ? methodsIn(checker, type, "") : [];
}

function methodsIn(checker: ts.TypeChecker, type: ts.Type, prefix: string): NativeMethod[] {
  return type.getProperties().flatMap((property) => {
    const name = prefix + property.name;
    if (name === "request") return [];
    const own = checker.getTypeOfSymbol(property);
    const [signature] = own.getCallSignatures();
    if (!signature) return methodsIn(checker, own, `${name}.`);
    const declaration = declarationOf(checker, property);
    const shape = declaration && shapeOf(checker, declaration);
    if (!shape) throw new Error(`native.${name} is not declared as an Endpoint<Params, Reply>.`);
    const text = ts.displayPartsToString(property.getDocumentationComment(checker));
    return {
      ...shape,
      name,
      declaration,
      text,
      needsParams: !signature.getDeclaration().parameters[0]?.questionToken,
    };
  });
}

/** A table that is a module may only re-export an endpoint. */
function declarationOf(checker: ts.TypeChecker, property: ts.Symbol): ts.Declaration | undefined {
  const [node] = property.declarations ?? [];
  const exported = node && ts.isExportSpecifier(node) && checker.getSymbolAtLocation(node.name);
  return exported ? resolved(checker, exported).declarations?.[0] : node;
}

/** Follows `typeof`, and aliases of at most one type parameter, to a type with two arguments. */
function shapeOf(checker: ts.TypeChecker, declaration: ts.Node): Shape | undefined {
  const type = typeNodeOf(declaration);
  if (!type || !(ts.isTypeReferenceNode(type) || ts.isTypeQueryNode(type))) return undefined;
  const [first, second] = type.typeArguments ?? [];
  if (first && second) return { params: codeOf(first), reply: codeOf(second), mentions: [first, second] };

  const symbol = checker.getSymbolAtLocation(mentionIn(type) ?? type);
  const target = symbol && resolved(checker, symbol).declarations?.[0];
  const shape = target && shapeOf(checker, target);
  if (!shape || !first || !ts.isTypeAliasDeclaration(target)) return shape;
  const parameter = new RegExp(`\\b${target.typeParameters?.[0]?.name.text}\\b`, "g");
  const fill = (code: string): string => code.replace(parameter, codeOf(first));
  return { params: fill(shape.params), reply: fill(shape.reply), mentions: [...shape.mentions, first] };
}
