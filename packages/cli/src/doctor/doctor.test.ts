import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { configFile, INVERSE, perpkit, scratch, serve, WIRE_VENUES } from "../cli.fixture.js";
import { Recording } from "./recording.js";

async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as any).port}`;
}

async function diagnose(file: string, ...args: string[]) {
  const { code, json } = await perpkit("doctor", "--json", "-c", file, ...args);
  const checks: any[] = json().checks;
  const problems = checks.filter(({ status }) => status === "fail" || status === "warn");
  return { code, problems, named: (name: string) => checks.find((check) => check.name === name) };
}

const saying = (text: string) => expect.stringContaining(text);

describe.each(WIRE_VENUES)("on %s", (venue) => {
  test("it reads a used account, changes nothing, and saves no credential or account id", async () => {
    const { engine, file } = await serve(venue);
    engine.placeOrder({ symbol: INVERSE, side: "buy", type: "market", quantity: 100 });
    const { id } = engine.placeOrder({
      symbol: INVERSE,
      side: "buy",
      type: "limit",
      price: 100,
      quantity: 10,
    });
    engine.settleFunding(INVERSE, "0.001");
    const state = () =>
      JSON.stringify([engine.orders(), engine.positions(), engine.balances(), engine.settings()]);
    const [before, report] = [state(), join(scratch(), "report.json")];

    const { code, problems, named } = await diagnose(file, "--symbol", INVERSE, "--save", report);
    expect([code, problems, state()]).toEqual([0, [], before]);
    for (const name of ["getFills", "getOpenOrders", "getFundingPayments"])
      expect(named(name).detail).toBe("1 row");
    for (const name of ["getOrder", "account mode"]) expect(named(name).status).toBe("ok");

    const saved = readFileSync(report, "utf8");
    expect(saved).not.toMatch(/simulator-key|simulator-secret|\b100001\b|127\.0\.0\.1|[0-9a-f]{64}/);
    expect(saved).toContain(id);
    for (const { body } of JSON.parse(saved).replies) expect(JSON.parse(body)).toBeTypeOf("object");
    expect((await perpkit("doctor", "-c", file, "--save", report)).code).toBe(2);
  });

  test("it tells a wrong secret from a wrong key", async () => {
    const [secret, key] = [
      await serve(venue, {}, { apiSecret: "no" }),
      await serve(venue, {}, { apiKey: "no" }),
    ];
    const report = join(scratch(), "report.json");
    expect(await diagnose(secret.file, "--save", report)).toMatchObject({
      code: 1,
      problems: [{ name: "key", remedy: saying("apiSecret is not this key's secret") }],
    });
    expect(readFileSync(report, "utf8")).not.toContain("simulator-key");
    expect((await diagnose(key.file)).problems).toMatchObject([{ remedy: saying("does not accept apiKey") }]);
  });

  test.each([
    [3_600_000, "behind"],
    [-3_600_000, "ahead of"],
  ])("it explains a venue's clock %d ms off", async (skew, word) => {
    const { faults, file } = await serve(venue);
    faults.skewClock(skew);
    const detail = expect.stringMatching(new RegExp(`is 3(59|60)\\d\\.\\d s ${word} the venue`));
    expect(await diagnose(file, "--symbol", INVERSE)).toMatchObject({
      code: 0,
      problems: [{ name: "clock", detail, remedy: saying("NTP") }],
    });
  });

  test("it explains a URL that serves something else", async () => {
    const baseUrl = await listen((_, response) => response.writeHead(404).end("<html>"));
    expect(await diagnose(configFile({ venue, baseUrl }))).toMatchObject({
      code: 1,
      problems: [{ name: "reach", remedy: saying(`A server answers at ${baseUrl}, but not as ${venue}`) }],
    });
  });

  test("without keys it reads public data alone", async () => {
    const { code, problems, named } = await diagnose(
      (await serve(venue, {}, { apiKey: undefined, apiSecret: undefined })).file,
    );
    expect([code, problems, named("key").status, named("getTicker").status]).toEqual([0, [], "skip", "ok"]);
  });
});

test("it explains a URL at which nothing answers", async () => {
  const baseUrl = await listen((request) => request.socket.destroy());
  const { problems } = await diagnose(configFile({ venue: "bybit", baseUrl }));
  expect(problems).toMatchObject([{ status: "fail", remedy: saying(`Nothing answers at ${baseUrl}`) }]);
});

test("it passes on paper, followed or not", async () => {
  const follow = (await serve("bybit")).server.config("bybit");
  for (const config of [{ venue: "paper" }, { venue: "paper", follow }]) {
    expect(await diagnose(configFile(config))).toMatchObject({ code: 0, problems: [] });
  }
});

test("it warns of a read-only key, and names hedge mode", async () => {
  const { file } = await serve("bybit", { credentials: { readOnly: true }, positionMode: "hedge" });
  const { problems, named } = await diagnose(file);
  expect(problems).toMatchObject([{ name: "permissions", status: "warn", detail: "The key is read-only." }]);
  expect(named("account mode").detail).toContain("hedge mode");
});

test("it names the one read that does not decode, and a socket login that fails", async () => {
  const { faults, file } = await serve("bybit");
  faults.set(
    { rate: 1, kinds: ["garbled"], match: "/v5/position/closed-pnl" },
    { rate: 1, kinds: ["refuse_login"] },
  );
  expect(await diagnose(file, "--symbol", INVERSE)).toMatchObject({
    code: 1,
    problems: [{ name: "watchAccount" }, { name: "getClosedPnl", remedy: saying("--save") }],
  });
});

test("it fails when sockets cannot be opened, though REST works", async () => {
  const { faults, file } = await serve("bybit", {}, { timeoutMs: 1500 });
  faults.dropConnections(60_000);
  const { code, problems } = await diagnose(file, "--symbol", INVERSE);
  expect(code).toBe(1);
  for (const name of ["watchAccount", "watchOrderBook"]) {
    expect(problems).toContainEqual(expect.objectContaining({ name, remedy: saying("streamUrl") }));
  }
});

test("a recording loses private values wherever they recur, even in a broken body, and keeps every digit", async () => {
  const bodies = [
    '{"msg":"user 7654321 at 10.1.2.3, key KEY","orderId":8389766036995847940,"price":17654321.5}',
    '{"uid":7654321,"ips":["::1","*"],"toAddress":"bc1q","parentUid":"555',
  ];
  const url = await listen((_, response) => response.end(bodies.shift()));
  const recording = new Recording({ apiKey: "KEY" });
  await recording.fetch(`${url}/a?api_key=KEY&sign=ab`);
  await recording.fetch(`${url}/b`);
  expect(JSON.parse(recording.serialize({})).replies).toMatchObject([
    {
      path: "/a",
      body: '{"msg":"user 0 at [hidden], key [hidden]","orderId":8389766036995847940,"price":17654321.5}',
    },
    { body: '{"uid":0,"ips":["[hidden]","*"],"toAddress":"[hidden]","parentUid":"[hidden]"' },
  ]);
});
