import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ok, unwrap } from "../result.js";
import { MAX_JSON_DEPTH, parseJson } from "./json.js";

const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);

it("hands bare numbers over as their exact text in lossless mode", () => {
  expect(parseJson('{"id":8389766036995847940,"avg":0E-8,"list":[1.10,true,null]}', "lossless")).toEqual(
    ok({ id: "8389766036995847940", avg: "0E-8", list: ["1.10", true, null] }),
  );
});

it("refuses two values for one key in lossless mode", () => {
  expect(parseJson('{"qty":1,"qty":2}', "lossless")).toMatchObject({ left: { kind: "bad_reply" } });
});

describe.each(["native", "lossless"] as const)("in %s mode", (mode) => {
  it.each([
    ["", "empty"],
    [" <html>502</html>", "an HTML page"],
    ['{"a":', "not valid JSON"],
  ])("says that %j is %s", (text, found) => {
    const message = expect.stringContaining(`The reply is ${found}.`);
    expect(parseJson(text, mode)).toMatchObject({ left: { kind: "bad_reply", message } });
  });

  it("limits nesting, and counts neither siblings nor brackets in strings", () => {
    expect(parseJson(nested(MAX_JSON_DEPTH), mode)._tag).toBe("Right");
    for (const depth of [MAX_JSON_DEPTH + 1, 1_000_000])
      expect(parseJson(nested(depth), mode)).toMatchObject({
        left: { message: expect.stringContaining("deeper") },
      });
    const wide = [`\\"${"[".repeat(999)}`, ...Array(999).fill([])];
    expect(parseJson(JSON.stringify(wide), mode)).toEqual(ok(wide));
  });

  it("reads __proto__ as data, whether a key or a value", () => {
    for (const key of ["__proto__", "\\u005f_proto__"]) {
      const body: any = unwrap(parseJson(`{"${key}":{"qty":"1"}}`, mode));
      expect([body.qty, Object.keys(body)]).toEqual([undefined, ["__proto__"]]);
    }
    expect(parseJson('{"clientId":"__proto__"}', mode)).toEqual(ok({ clientId: "__proto__" }));
  });

  it("reads any text as JSON.parse does, or fails as bad_reply", () => {
    const damaged = fc
      .tuple(
        fc.json(),
        fc.nat(),
        fc.nat(2),
        fc.string({ unit: fc.constantFrom(...'{}[]",:\\-.e01 '), maxLength: 2 }),
      )
      .map(
        ([text, at, cut, added]) =>
          text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut),
      );
    // Quoted and bare numbers count alike, as lossless parsing quotes them.
    const spell = (value: unknown) =>
      JSON.stringify(value, (_key, item) =>
        typeof item === "string" && /^-?\d[\d.eE+-]*$/.test(item) ? Number(item) : item,
      );
    const property = fc.property(fc.oneof(fc.json(), damaged, fc.string({ unit: "binary" })), (text) => {
      const result = parseJson(text, mode);
      if (result._tag === "Right") expect(spell(result.right)).toBe(spell(JSON.parse(text)));
      else {
        expect(result.left.kind).toBe("bad_reply");
        expect(() => JSON.parse(text)).toThrow();
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

it("reads a flat list of millions of strings", () => {
  const text = `[${"[],".repeat(300)}${'"",'.repeat(4_000_000)}1]`;
  expect((unwrap(parseJson(text, "native")) as unknown[]).length).toBe(4_000_301);
});
