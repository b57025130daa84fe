import ts from "typescript";
import { describe, expect, it } from "vitest";
import { withoutHoverText } from "./hover.js";
import { referenceOf } from "./reference.js";
import { Surface } from "./surface.js";

/** The surface of a package whose declarations are these files. The first is its entry. */
function surfaceOf(files: Record<string, string>): Surface {
  const pathOf = (name: string) => `/dist/types/${name}.d.ts`;
  const texts = new Map(Object.entries(files).map(([name, text]) => [pathOf(name), text]));
  const options = { noLib: true, strict: true, types: [] };
  const program = ts.createProgram([...texts.keys()], options, {
    ...ts.createCompilerHost(options),
    fileExists: (path) => texts.has(path),
    directoryExists: () => true,
    getSourceFile: (path, version) => ts.createSourceFile(path, texts.get(path)!, version),
  });
  return new Surface(program, new Map([["perpkit", [...texts.keys()][0]!]]));
}

const bareIn = (files: Record<string, string>) => withoutHoverText(surfaceOf(files)).map(({ name }) => name);

const NATIVE = `
  import * as endpoints from "./endpoints.js";
  type NativeOf<Table> = { [K in keyof Table]: (params: object) => void } & { request(): void };
  /** Its endpoints. */
  export type OkxNative = NativeOf<typeof endpoints>;
  export {};`;

describe("the check of hover text", () => {
  it.each([
    ["a function", "export function f(): void;", ["f"]],
    ["one overload", "/** A. */\nexport function f(): void;\nexport function f(a: 1): void;", ["f"]],
    ["a constant", "export const c: number;", ["c"]],
    ["an empty comment", "/** */\nexport type T = 1;", ["T"]],
    ["a field and a method", "/** A. */\nexport interface I { a: 1; b(): void }", ["I.a", "I.b"]],
    ["a nested field", "/** A. */\nexport interface I {\n/** A. */\na: { b: 1 } }", ["I.a.b"]],
    ["an option written in place", "/** A. */\nexport function f(o: { b: 1 }): void;", ["f.b"]],
    ["a constructor", "/** A. */\nexport class C { constructor(); private a; }", ["C.constructor"]],
    ["a type that is only mentioned", "type T = 1;\n/** A. */\nexport const c: T;\nexport {};", ["T"]],
  ])("finds %s", (_, text, names) => {
    expect(bareIn({ "core/index": text })).toEqual(names);
  });

  it("counts the text that a field inherits", () => {
    const text =
      "/** A. */\nexport interface A {\n/** A. */\na?: 1 }\n/** B. */\nexport interface B extends A { a: 1 }";
    expect(bareIn({ "core/index": text })).toEqual([]);
  });

  it("asks for text on a native method, but not on its wire rows", () => {
    const endpoints = `
      interface Endpoint<Params, Reply> {}
      interface TickerRow { last: string }
      /** Prices. */
      export const getTicker: Endpoint<{ instId: string }, TickerRow>;
      export const getTime: Endpoint<{}, number>;
      export {};`;
    expect(bareIn({ "okx/index": NATIVE, "okx/endpoints": endpoints })).toEqual(["OkxNative.getTime"]);
  });
});

describe("the reference", () => {
  const pages = referenceOf(
    surfaceOf({
      "core/index": 'export * from "./decimal.js"; export * from "./model/order.js";',
      "core/decimal": "/** Exact. */\nexport class Decimal { private constructor(); }",
      "core/model/order": `
        import { Decimal } from "../decimal.js";
        /** Which way. */
        type Side = "buy" | "sell";
        /** An order. */
        export interface Order {
          /** The limit. */
          readonly price?: Decimal | undefined;
          /** Buy or
           * sell. */
          readonly side: Side | undefined;
        }
        /**
         * Whether it has ended.
         *
         * @example
         * \`\`\`ts
         * isFinal(order);
         * \`\`\`
         */
        export function isFinal(order: Order): boolean;
        export {};`,
    }),
  );

  it("gives each field a row, with links to its types on any page", () => {
    expect(pages.get("trading.md")).toContain(
      "| `price?` | [`Decimal`](decimal.md#decimal) | The limit. |\n" +
        "| `side` | [`Side`](#side) `\\| undefined` | Buy or sell. |\n",
    );
  });

  it("gives a function its signature, text, types and example", () => {
    expect(pages.get("trading.md")).toContain(
      "## isFinal\n\n```ts signature\nisFinal(order: Order): boolean\n```\n\nWhether it has ended.\n\n" +
        "Types: [`Order`](#order)\n\n```ts fragment\nisFinal(order);\n```\n",
    );
  });

  it("explains a type that is only mentioned, and leaves it out of the index", () => {
    expect(pages.get("trading.md")).toContain("## Side\n\n*Not exported by name.*");
    expect(pages.get("README.md")).toContain(
      "[`isFinal`](trading.md#isfinal), [`Order`](trading.md#order)\n",
    );
  });
});
