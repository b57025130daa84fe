import { describe, expect, test } from "vitest";
import { endpoint, openLab, SECOND } from "./support.js";

describe("classifyFailure", () => {
  const refusal = (kind: string, code?: string) => ({ refusal: { kind, code, message: "Words" } });

  test.each([
    ["a 503 that did nothing", 503, refusal("rejected", "7"), "rejected", "7", false],
    ["a 503 that it leaves alone", 503, {}, "outcome_unknown", "HTTP 503", false],
    ["a 429 that may have acted", 429, refusal("unavailable", "8"), "outcome_unknown", "8", false],
    ["a 403 about the key", 403, refusal("auth"), "auth", "HTTP 403", false],
    ["a 403 that is not JSON", 403, undefined, "forbidden", "HTTP 403", true],
    ["a 418, whatever its words", 418, refusal("rate_limited", "9"), "forbidden", "9", true],
  ])("on a write: %s", async (_name, status, body, kind, code, isBan) => {
    const lab = await openLab();
    const api = lab.pipeline({ classifyFailure: (_status, parsed: any) => parsed?.refusal });
    const send = () => lab.time.run(api.send(endpoint("/order", "write"), {}, {}));
    lab.reply = () => new Response(body ? JSON.stringify(body) : "<html>", { status });
    expect(await send()).toMatchObject({ left: { kind, code } });
    await send();
    expect(lab.requests).toHaveLength(isBan ? 1 : 2);
  });

  test("is not asked about a success", async () => {
    const lab = await openLab();
    const api = lab.pipeline({ classifyFailure: () => ({ kind: "rejected", code: "1", message: "No" }) });
    expect(await lab.time.run(api.send(endpoint("/read"), {}, {}))).toMatchObject({ right: {} });
  });
});

test.each([
  [undefined, 5 * SECOND],
  [30 * SECOND, 30 * SECOND],
])("with livesMs of %s, a lost setting is waited out for %i ms", async (livesMs, waitMs) => {
  const lab = await openLab();
  lab.reply = () => Response.json({}, { status: lab.requests.length === 1 ? 502 : 200 });
  const set = lab.pipeline().send(endpoint("/leverage", "idempotent", { livesMs }), {}, {});
  expect(await lab.time.run(set)).toMatchObject({ right: {} });
  expect([lab.requests.length, lab.now()]).toEqual([2, waitMs]);
});
