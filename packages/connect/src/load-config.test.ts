import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { createSimulator } from "@perpkit/simulator";
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { connect, ExchangeError, loadConfig } from "./index.js";

const SECRET = "Zq7xK2mP9vT4wR8bN3";
const folder = mkdtempSync(join(tmpdir(), "perpkit-config-"));
const file = join(folder, "venue.yaml");
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function load(contents: string | Buffer): Promise<any> {
  writeFileSync(file, contents);
  return loadConfig(file);
}

async function refusal(contents: string | Buffer): Promise<ExchangeError> {
  const error = await load(contents).catch((failure) => failure);
  expect(error).toBeInstanceOf(ExchangeError);
  expect(error.kind).toBe("config");
  return error;
}

const YAML = `# café
venue: bybit
apiKey: 012345678901234567890123
apiSecret: ${SECRET}
baseUrl: http://127.0.0.1:4000
timeoutMs: 5000
risk:
  maxOrderValue: 12345678901234567890.123456789
  readOnly: true
`;
const JSON_TEXT = `{
\t"$schema": "./schema.json", "venue": "bybit", "apiKey": "012345678901234567890123", "apiSecret": "${SECRET}",
\t"baseUrl": "http:\\/\\/127.0.0.1:4000", "timeoutMs": 5000,
\t"risk": {"maxOrderValue":12345678901234567890.123456789, "readOnly": true}
}`;

test.each<[string, string | Buffer]>([
  ["clean", YAML],
  ["as JSON", JSON_TEXT],
  ["as JSON with comments and a last comma", `// mine\n${JSON_TEXT.replace("true}", "true},\n  // end")}`],
  ["with a byte-order mark", `\uFEFF${JSON_TEXT}`],
  ["in UTF-16", Buffer.from(`\uFEFF${YAML}`, "utf16le")],
  ["in big-endian UTF-16", Buffer.from(`\uFEFF${YAML}`, "utf16le").swap16()],
  ["in unmarked UTF-16", Buffer.from(YAML, "utf16le")],
  ["with a Latin-1 comment", Buffer.from(YAML, "latin1")],
  ["with CRLF", YAML.replaceAll("\n", "\r\n")],
  ["with CR", YAML.replaceAll("\n", "\r")],
  ["with no-break spaces", YAML.replaceAll(" ", "\u00A0").replace("#\u00A0", "# ")],
  ["with capitals", YAML.replace("bybit", "Bybit").replace("true", "TRUE")],
  ["with a quoted number", YAML.replace("5000", '"5000"')],
  ["with a whole number as a float", YAML.replace("5000", "5000.0")],
  ["with spaces around a secret", YAML.replace(SECRET, `" ${SECRET}\t"`)],
  ["with a trailing slash", YAML.replace(":4000", ":4000/")],
])("a file saved %s keeps every digit", async (_, contents) => {
  const config = await load(contents);
  expect(config).toMatchObject({
    venue: "bybit",
    apiKey: "012345678901234567890123",
    apiSecret: SECRET,
    baseUrl: "http://127.0.0.1:4000",
    timeoutMs: 5000,
    risk: { readOnly: true },
  });
  expect(String(config.risk.maxOrderValue)).toBe("12345678901234567890.123456789");
});

test("a PEM key keeps its lines, even one that starts like a comment", async () => {
  const pem = "-----BEGIN PRIVATE KEY-----\n//AB\n-----END PRIVATE KEY-----";
  const block = pem.replace(/^/gm, "  ");
  const config = await load(`venue: bybit\nenvironment: demo\napiKey: k\napiSecret: |\n${block}\n`);
  expect(config.apiSecret).toBe(pem);
});

test("a variable is put in as it is: never parsed, never expanded again", async () => {
  vi.stubEnv("KEY", " 007\r\n").stubEnv("PASS", "a#b:$&${KEY}").stubEnv("PORT", "81");
  const config = await load(
    "venue: bybit\napiKey: ${KEY}\napiSecret: ${PASS}\nbaseUrl: http://127.0.0.1:${PORT}",
  );
  expect(config).toMatchObject({ apiKey: "007", apiSecret: "a#b:$&${KEY}", baseUrl: "http://127.0.0.1:81" });
});

describe("a mistake is named, with its place", () => {
  test.each([
    ["venue: bybit\ntimeoutMS: 5", ':2: timeoutMS is not a known field. Did you mean "timeoutMs"?'],
    [
      "venue: bybit\nrisk:\n  readonly: true",
      ':3: risk.readonly is not a known field. Did you mean "readOnly"?',
    ],
    ["venue: bybit\nmaxOrderValue: 5", ':2: maxOrderValue is not a known field. It belongs under "risk".'],
    ["venue: bibyt", ':1: venue cannot be "bibyt". Did you mean "bybit"?'],
    ["Venue: bybit", ': venue is missing. Did you mean "venue" for "Venue"?'],
    ["venue: bybit\n\nvenue: paper", ":3: venue is already set on line 1."],
    ['{"venue": "paper",\n"seed": 1,\n"seed": 2}', ":3: seed is already set on line 2."],
    ["venue: paper\nbalances:\n  USDT: 1\n  usdt: 2", ":4: balances.usdt is already set on line 3."],
    ["venue: paper\nbalances: { USDT: 10,000 }", ":2: balances.000 has no value."],
    ["venue: bybit\nrisk:\n  maxOrderValue: 1,000", ":3: risk.maxOrderValue must be a plain decimal"],
    ["venue: bybit\ntimeoutMs: 5.000", ":2: timeoutMs must be a whole number"],
    ["venue: bybit\nrateLimit: no", ':2: rateLimit must be true or false, not "no".'],
    ["venue: bybit\napiKey: null", ":2: apiKey has no value."],
    ["venue: bybit\napiKey: [a]", ":2: apiKey cannot be a list."],
    [
      "venue: bybit\napiKey: ${DESK_KYE}",
      ':2: apiKey needs the environment variable DESK_KYE, which is not set. Did you mean "DESK_KEY"?',
    ],
    ["venue: bybit\napiKey: ${BLANK}", ":2: apiKey needs the environment variable BLANK, which is empty."],
    ["venue: bybit\napiKey: $DESK_KEY", ":2: apiKey refers to a variable in a form that is not understood."],
    ["venue: bybit\napiKey: ${DESK_KEY:-x}", ":2: apiKey refers to a variable"],
    ["venue: bybit\napiKey: a\napiSecret: b", ": environment is missing."],
    ["venue: bybit\nonEvent: log", ":2: onEvent must be a function, which only code can give."],
    ["venue: paper\nfollow: bybit", ":2: follow must be a config of its own"],
    [
      "venue: paper\nfollow:\n  venue: bybit\n  baseURL: x",
      ':4: follow.baseURL is not a known field. Did you mean "baseUrl"?',
    ],
    ["venue: paper\nfollow:\n  venue: bybit\n  apiKey: a", ": follow.apiSecret is missing"],
    ["venue: paper\n__proto__:\n  seed: 1", ":2: __proto__ is not a known field."],
    ["venue: bybit\nrisk:\n\treadOnly: true", ":3: This is not valid YAML or JSON. Indent with spaces"],
    ["venue: bybit\n---\nvenue: paper", ":2: This is not valid YAML or JSON. The file holds more than one"],
    ["```yaml\nvenue: paper\n```", ":1: This is not valid YAML or JSON. Remove the ``` lines"],
    ["# nothing", ": The file is empty."],
    [Buffer.from("venue: bybit\napiKey: é", "latin1"), ":2: apiKey holds a character that is not UTF-8."],
  ])("%j", async (contents, expected) => {
    vi.stubEnv("DESK_KEY", "k").stubEnv("BLANK", " ");
    expect((await refusal(contents)).message).toContain(file + expected);
  });

  test("a path that is not a file", async () => {
    await expect(loadConfig(join(folder, "none"))).rejects.toThrow("none: There is no such file.");
    await expect(loadConfig(pathToFileURL(folder))).rejects.toThrow(`${folder}: This is a folder`);
    await expect(loadConfig(undefined as any)).rejects.toMatchObject({ kind: "config" });
    await expect(loadConfig(YAML)).rejects.toThrow(
      /^loadConfig needs the path of a file, not its contents.$/,
    );
  });
});

test.each([
  "apiSecret: 'S",
  'apiSecret: "\\qS"',
  "apiSecret:S",
  "apiSecret:S: x",
  "apiSecret=S",
  "apiSecret: *S",
  "apiSecret: &S",
  "apiSecret: !S",
  "apiSecret: @S",
  "apiSecret: |S",
  "apiSecret: ${S}",
  "apiSecret: {S}",
  "apiSecret: S: x",
  "S: x",
  "S: x\nS: y",
  "timeoutMs: S",
  "environment: S",
  "risk: S",
  "baseUrl: https://me:S@127.0.0.1",
])("the message for %j does not show the secret S", async (line) => {
  const error = await refusal(`venue: bybit\n${line.replace(/S(?!ecret)/g, SECRET)}\n`);
  expect(inspect(error) + JSON.stringify(error)).not.toContain(SECRET.slice(0, 5));
});

test("neither a config nor a spread of it shows a secret", async () => {
  const login = `apiKey: key${SECRET}, apiSecret: ${SECRET}, proxy: "http://me:${SECRET}@127.0.0.1:1"`;
  const config = await load(`venue: paper\nfollow: { venue: bybit, environment: demo, ${login} }`);
  for (const value of [config, { ...config }, { ...config.follow, timeoutMs: 1 }]) {
    for (const text of [inspect(value, { depth: 9, showHidden: true }), JSON.stringify(value)]) {
      expect(text).not.toContain(SECRET);
      expect(text).toContain("http://[hidden]@127.0.0.1:1");
    }
  }
  expect(inspect(config, { depth: 9, customInspect: false })).not.toContain(SECRET);
  expect(JSON.parse(JSON.stringify({ ...config, seed: 4 })).seed).toBe(4);
});

test("a loaded config connects: as it is, spread, and inside follow", async () => {
  const server = await createSimulator({ balances: { USDT: 77 } }).listen();
  onTestFinished(() => server.close());
  const wire = await load(JSON.stringify(server.config("bybit")));
  const paper = await load(
    JSON.stringify({ venue: "paper", balances: { USDT: 77 }, follow: server.config("bybit") }),
  );
  for (const config of [wire, { ...wire, timeoutMs: 20_000 }, paper]) {
    const exchange = await connect(config);
    onTestFinished(() => exchange.close());
    expect(String((await exchange.getAccount()).balances[0]?.total)).toBe("77");
  }
});

test.each([
  [
    "venue: bybit\nrisk:\n  # maxOrderValue: 5\nstreams:\nrateLimit:\n  # maxQueue: 1",
    { risk: {}, streams: {}, rateLimit: {} },
  ],
  ["venue: futuresopenapi\nerrorCodes:\n  # x: y", { errorCodes: {} }],
  [
    "venue: paper\nbalances:\nfollow:\n  venue: okx\n  risk:\n    # readOnly: true",
    { balances: {}, follow: { venue: "okx", risk: {} } },
  ],
  ["venue: paper\nfollow:\n  # venue: okx", {}],
  ["venue: backtest\nfees:\n  # maker: 0", { fees: {} }],
])("a section whose fields are commented out is an empty one: %j", async (contents, expected) => {
  const { venue: _, ...fields } = JSON.parse(JSON.stringify(await load(contents)));
  expect(fields).toEqual(expected);
});

test.each([
  ["venue:", ":1: venue has no value."],
  ["venue: bybit\nrisk:\n  maxOrderValue: # 5", ":3: risk.maxOrderValue has no value."],
  ["venue: bybit\nrateLimit:\n  maxQueue:", ":3: rateLimit.maxQueue has no value."],
  ["venue: paper\nfollow:\n  venue: okx\n  timeoutMs:", ":4: follow.timeoutMs has no value."],
  [
    "venue: backtest\nhistory:\n  - symbol: BTC/USD:BTC\n    candles:",
    ":4: history[0].candles has no value.",
  ],
  ["venue: bybit\nrsik:\n  # readOnly: true", ":2: rsik is not a known field."],
])("a blank that is no section is refused: %j", async (contents, expected) => {
  expect((await refusal(contents)).message).toContain(file + expected);
});

test.each([
  "main:\n  venue: bybit\n  apiKey: ${UNSET}\nhedge:\n  venue: okx",
  "accounts:\n  - venue: bybit\n  - venue: okx",
  "accounts:\n  main:\n    venue: bybit",
  "venue: bybit\naccounts:\n  a: { apiKey: x }\n  b: { apiKey: y }",
  "bybit: { apiKey: x }\nokx: { apiKey: y }",
  '[{ "venue": "bybit" }, { "venue": "okx" }]',
  "venue: bybit\n---\nvenue: okx",
  "venue: bybit\n\nvenue: okx",
])("a file of several accounts is told the way: %j", async (contents) => {
  expect((await refusal(contents)).message).toContain("A config holds one account. Give each its own file");
});

test.each([
  "passphrase: my${hunter}2",
  "passphrase: ${hunter}",
  "passphrase: a-${HUNTER}",
  "passphrase: {hunter}",
  "apiSecret: x${hunter}",
  "password: x${hunter}",
  "proxy: http://me:a${HUNTER}@127.0.0.1",
  "baseUrl: http://me:a${hunter}@127.0.0.1",
  "follow: { apiKey: 'x${hunter}' }",
])("the message for %j shows no part of the secret", async (line) => {
  vi.stubEnv("hunters", "near").stubEnv("HUNTERS", "near");
  const { message } = await refusal(`venue: okx\n${line}`);
  expect(message).toContain(`${file}:2: `);
  expect(message).not.toMatch(/hunter/i);
});

test.each([
  "passphrase: ${DESK_X}",
  "proxy: http://me:${DESK_X}@127.0.0.1",
  "proxy: http://127.0.0.1:${DESK_X}",
])("%j names its missing variable", async (line) => {
  expect((await refusal(`venue: okx\n${line}`)).message).toContain("variable DESK_X, which is not set");
});
