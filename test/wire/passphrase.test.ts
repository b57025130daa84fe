import { createHmac } from "node:crypto";
import { inspect } from "node:util";
import { setting } from "perpkit/adapter";
import { expect, test } from "vitest";
import { concealed } from "../../packages/connect/src/file/conceal.js";
import { endpoint, openLab, recorder, SECOND, topic } from "./support.js";

const passphrase = 'Open "se$ame" 1';
const settings = { passphrase: setting.passphrase("The key's passphrase") };

test("it reaches the signer of requests and of logins", async () => {
  const lab = await openLab({ settings, config: { passphrase } });
  await lab.time.run(lab.pipeline().send(endpoint("/read"), {}, {}));
  const login = (signer: any) => JSON.stringify({ op: "login", phrase: signer.passphrase });
  lab.socket({ login }).subscribe(topic("orders"), recorder());
  await lab.pass(SECOND);
  expect(lab.requests[0]!.headers.get("x-phrase")).toBe(passphrase);
  expect(lab.last().sent[0]!.frame).toEqual({ op: "login", phrase: passphrase });
});

test.each([
  [{}, "passphrase is missing, though apiKey is set."],
  [{ passphrase: "two\nlines" }, "passphrase holds a character that no passphrase has. Type it again."],
  [{ passphrase: 12345678 }, "passphrase must be a string."],
  [{ "passphrase Summer1": "" }, expect.stringMatching(/^\[name not shown\] is not a known field/)],
])("a config with %j is refused", async (config, message) => {
  await expect(openLab({ settings, config })).rejects.toMatchObject({ kind: "config", message });
});

test.each([{}, { passphrase }])("without a key, %j reads public data", async (more) => {
  const lab = await openLab({ settings, config: { apiKey: undefined, apiSecret: undefined, ...more } });
  expect(lab.exchange.markets).toHaveLength(1);
});

test("a venue's own field of that name stays as the venue has declared it", async () => {
  const optional = await openLab({ settings: { passphrase: setting.text("Unlocks a PEM key") } });
  const flag = await openLab({
    settings: { passphrase: setting.flag("Asks") },
    config: { passphrase: true },
  });
  for (const lab of [optional, flag]) {
    await lab.time.run(lab.pipeline().send(endpoint("/read"), {}, {}));
    expect(lab.requests[0]!.headers.get("x-phrase")).toBe("none");
  }
});

test("neither it nor a base64 signature is shown when the venue repeats them", async () => {
  const lab = await openLab({ settings, config: { passphrase } });
  const signature = createHmac("sha256", "lab-secret").update("text").digest("base64");
  const spelled = [passphrase, signature].flatMap((text) => [text, encodeURIComponent(text)]);
  const refusal = { kind: "auth", code: "1", message: [...spelled, JSON.stringify(passphrase)].join(" ") };
  const hidden = '[hidden] [hidden] [hidden] [hidden] "[hidden]" (code 1).';
  lab.reply = () => Response.json({ refusal });
  const result: any = await lab.time.run(lab.pipeline().send(endpoint("/read"), {}, {}));
  expect(result.left.message).toContain(`GET /read: ${hidden}`);

  const sink = recorder();
  lab.answer = () => ({ kind: "login", refusal });
  lab.socket({ login: () => '{"op":"login"}' }).subscribe(topic("orders"), sink);
  await lab.pass(SECOND);
  expect(sink.errors[0].message).toContain(hidden);
  expect(lab.events.at(-1).reason).toContain(hidden);
});

test("a loaded config gives it to code, and to no log", () => {
  const config: any = concealed({
    venue: "paper",
    follow: concealed({ venue: "lab", passphrase: "Sesame1" }),
  });
  const logs = [
    JSON.stringify(config),
    inspect({ ...config.follow }),
    inspect(config, { customInspect: false }),
  ];
  expect(config.follow.passphrase).toBe("Sesame1");
  for (const log of logs) expect(log).toMatch(/passphrase\W+(hidden|Getter)/);
});
