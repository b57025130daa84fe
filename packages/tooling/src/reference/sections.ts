// Writes the section of one function, class or type.

import ts from "typescript";
import { isWire } from "./hover.js";
import type { Links } from "./links.js";
import { blocks, example, prose, signature, table } from "./markdown.js";
import { defaultsFor, flattened, isExplained, isMethod, isOptional, nameOf } from "./members.js";
import type { NativeMethod } from "./native.js";
import { pageOf } from "./pages.js";
import { codeFor, typeParametersOf } from "./signatures.js";
import type { Item, Surface } from "./surface.js";
import { codeOf, literalsIn, type Member, tagsOn, typeNodeOf } from "./syntax.js";

/** A type with this many methods opens with a list of them. */
const LISTED_METHODS = 8;

export class Sections {
  private readonly surface: Surface;
  private readonly links: Links;

  constructor(surface: Surface, links: Links) {
    this.surface = surface;
    this.links = links;
  }

  of(item: Item): string {
    const heading = this.links.heading(2, item.name, item);
    if (item.source === "foreign")
      return blocks(heading, `The \`${item.name}\` of fp-ts, so that an adapter need not import that.`);
    const [entry] = item.entries;
    const origin = !entry
      ? !isWire(item) && "*Not exported by name.*"
      : entry !== pageOf(item).entry && `*From \`${entry}\`.*`;
    const methods = this.surface.nativeMethodsOf(item);
    const body = item.declarations.map((node) => {
      if (methods.length > 0) return this.native(node, methods);
      const hasMembers = ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
      return hasMembers ? this.shape(item, node) : this.declaration(node, item.name);
    });
    return blocks(heading, origin, ...body);
  }

  /** A function, a method, a constant or a type alias. */
  private declaration(node: ts.Declaration, name: string): string {
    const code = codeFor(node, name);
    const tables = literalsIn(node)
      .filter(isExplained)
      .map(({ members }) => this.fields(members));
    return blocks(
      code && signature(code),
      this.text(node),
      ...tables,
      this.types([node]),
      ...examplesOn(node),
    );
  }

  /** A class or an interface. */
  private shape(item: Item, node: ts.ClassDeclaration | ts.InterfaceDeclaration): string {
    const { members, bases } = flattened(this.surface, item);
    const methods = members.filter(isMethod);
    const inherited = bases.flatMap(({ base }) =>
      base ? flattened(this.surface, base).members.filter(isMethod) : [],
    );
    const isBase = this.surface.items.some((other) =>
      this.surface.basesOf(other).some(({ base }) => base === item),
    );
    // The table shows a parameter's default in its place, and then there is no need to show the parameter.
    const isSpeltOut =
      methods.length + bases.length === 0 && defaultsFor(node).size === node.typeParameters?.length;
    const parameters = isSpeltOut ? [] : (node.typeParameters ?? []);
    return blocks(
      parameters.length > 0 &&
        signature(
          `${ts.isClassDeclaration(node) ? "class" : "interface"} ${item.name}${typeParametersOf(node)}`,
        ),
      this.text(node),
      this.types(parameters),
      ...examplesOn(node),
      bases.length > 0 &&
        `It also has everything in ${bases.map((base) => this.type(base.node)).join(" and ")}.`,
      this.fields(members.filter((member) => !isMethod(member))),
      !isBase && this.overview([...methods, ...inherited]),
      ...methods.map((method, index) => {
        const name = nameOf(method);
        const isOverload = methods.findIndex((other) => nameOf(other) === name) < index;
        const isStatic = ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Static;
        const called = ts.isConstructorDeclaration(method)
          ? `new ${item.name}`
          : isStatic
            ? `${item.name}.${name}`
            : name;
        return blocks(!isOverload && this.links.heading(3, called, method), this.declaration(method, called));
      }),
    );
  }

  /** A line for each method, for a type that has many. */
  private overview(methods: readonly Member[]): string {
    const distinct = methods.filter(
      (method) => methods.find((other) => nameOf(other) === nameOf(method)) === method,
    );
    const rows = distinct.map((method) => [
      this.links.link(nameOf(method), method),
      this.text(method).replace(/(?<=\.)\s[\s\S]*/, ""),
    ]);
    return rows.length >= LISTED_METHODS ? table(["Method", "In short"], rows) : "";
  }

  private fields(members: readonly Member[]): string {
    const rows = (member: Member, prefix: string): string[][] => {
      const name = prefix + nameOf(member);
      const type = typeNodeOf(member);
      const nested = literalsIn(type).filter(isExplained);
      const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
      const owner = isStatic && ts.isClassDeclaration(member.parent) ? `${member.parent.name?.text}.` : "";
      const initializer = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
      let code = ts.isMethodSignature(member) ? codeFor(member, "") : codeOf(type ?? initializer ?? member);
      for (const literal of nested) code = code.replace(codeOf(literal), "{ … }");
      if (isOptional(member)) code = code.replace(/ \| undefined$/, "").replace(/^\((\(.* => .*)\)$/, "$1");
      const defaults = defaultsFor(member);
      for (const [parameter, given] of defaults)
        code = code.replace(new RegExp(`\\b${parameter}\\b(\\[)?`, "g"), (_, list = "") =>
          list && ts.isUnionTypeNode(given) ? `(${codeOf(given)})[` : codeOf(given) + list,
        );
      return [
        [
          `\`${owner}${name}${isOptional(member) ? "?" : ""}\``,
          this.linked(code, member, ...defaults.values()),
          this.surface.textOf(member),
        ],
        ...nested.flatMap((literal) => literal.members.flatMap((inner) => rows(inner, `${name}.`))),
      ];
    };
    return table(
      ["Field", "Type", "Meaning"],
      members.flatMap((member) => rows(member, "")),
    );
  }

  private native(node: ts.Declaration, methods: readonly NativeMethod[]): string {
    const rows = methods.map(({ name, text, params, reply, mentions, needsParams }) => [
      `\`${name}\``,
      params === "NoParams"
        ? "Nothing"
        : `${needsParams ? "" : "Optionally "}${this.linked(params, ...mentions)}`,
      this.linked(reply, ...mentions),
      text,
    ]);
    const request = this.surface.items.find(({ name }) => name === "NativeRequest");
    if (request) {
      const text =
        "A signed call to any other path. It gives the whole body, with every number as its exact text.";
      rows.push(["`request`", this.links.link(request.name, request), "`unknown`", text]);
    }
    return blocks(
      this.text(node),
      ts.isInterfaceDeclaration(node) &&
        node.members.map((member) => `- \`${nameOf(member)}\`: ${this.text(member)}`).join("\n"),
      table(["Method", "Takes", "Resolves to", "What it does"], rows),
    );
  }

  private text(node: ts.Declaration): string {
    return prose(this.surface.textOf(node));
  }

  /** A code block can hold no link, so the types in it are listed below it. */
  private types(nodes: readonly ts.Node[]): string {
    const mentioned = [...new Set(nodes.flatMap((node) => this.surface.mentionsIn(node)))];
    const links = mentioned.map((item) => this.links.link(item.name, item));
    return links.length > 0 ? `Types: ${links.join(", ")}` : "";
  }

  private type(node: ts.Node): string {
    return this.linked(codeOf(node), node);
  }

  /** Code within a line, in which each type that the nodes mention is a link. */
  private linked(code: string, ...nodes: readonly ts.Node[]): string {
    const mentioned = nodes.flatMap((node) => this.surface.mentionsIn(node));
    const byName = new Map(mentioned.map((item) => [item.name.replace(/^.*\./, ""), item]));
    const parts =
      byName.size > 0
        ? code.split(new RegExp(`(?<![\\w"])(${[...byName.keys()].join("|")})(?![\\w"])`))
        : [code];
    return parts
      .map((part) => {
        const item = byName.get(part);
        return item ? this.links.link(part, item) : part.replace(/\S(?:.*\S)?/, "`$&`");
      })
      .join("");
  }
}

function examplesOn(node: ts.Node): string[] {
  return tagsOn(node, "example").map(example);
}
