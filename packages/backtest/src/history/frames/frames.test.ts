import { constants, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { file, folder, read, shown, T0, zip } from "../files.fixture.js";
import { openHistory } from "../open.js";

const json = JSON.stringify;

describe("Bybit's book", () => {
  const frame = (u: number, type = "delta", time = u) =>
    json({
      topic: "orderbook.500.XRPUSDT",
      type,
      ts: T0 + time,
      data: { s: "XRPUSDT", b: [["1.50", `${u}`]], a: [], u, seq: 9 },
      cts: T0,
    });

  test("is emptied at a break, until the next snapshot", async () => {
    const lines = [
      frame(1, "snapshot"),
      frame(2),
      frame(2),
      frame(4),
      frame(5),
      frame(6, "snapshot"),
      frame(7),
    ];
    const { shown: rows, warnings } = await read(file(zip({ "a.data": lines })));
    expect(rows).toEqual([
      "1 snapshot 1@1.5 / ",
      "2 change 2@1.5 / ",
      "4 snapshot  / ",
      "6 snapshot 6@1.5 / ",
      "7 change 7@1.5 / ",
    ]);
    expect(warnings).toMatch(/line 3: .* repeated.*line 4: .* u goes from 2 to 4/s);
  });

  test("runs on into the next file, and is the same from two copies", async () => {
    const lines = [frame(1, "snapshot"), frame(2), frame(3), frame(4)];
    const whole = await shown(lines);
    expect(whole).toHaveLength(4);
    expect(await read(folder({ b: lines.slice(0, 2), a: lines.slice(2) }))).toMatchObject({
      shown: whole,
      warnings: "",
    });
    expect((await read(folder({ a: lines, b: lines }))).shown).toEqual(whole);
  });

  test("is refused at a line that is cut", async () => {
    await expect(shown([frame(1, "snapshot"), frame(2).slice(0, 50)])).rejects.toThrow(
      /line 2: .* is not valid JSON/,
    );
  });
});

test("OKX's book counts contracts", async () => {
  const frame = (action: string, size: string) =>
    json({ instId: "BTC-USDT-SWAP", action, ts: `${T0}`, asks: [["10", size, "2"]], bids: [] });
  expect(await shown([frame("snapshot", "250"), frame("update", "0")])).toEqual([
    "0 snapshot  / 2.5@10",
    "0 change  / 0@10",
  ]);
});

describe("hftbacktest's recording of Binance", () => {
  const line = (frame: object) => `${T0 - 1270}000001 ${json(frame)}`;
  const stream = (data: object) => line({ stream: "btcusdt@x", data: { s: "BTCUSDT", ...data } });
  const change = (pu: number, u: number) =>
    stream({ e: "depthUpdate", T: T0 + u, U: pu + 2, u, pu, b: [["9", `${u}`]], a: [] });
  const snapshot = (id: number) =>
    line({ lastUpdateId: id, T: T0 + id, bids: [["9", "1"]], asks: [["10", "1"]] });
  const trade = (X: string) => stream({ e: "trade", T: T0 + 28, t: 77, p: "10", q: "0.5", X, m: true });
  const lines = [
    stream({ e: "bookTicker" }),
    change(0, 10),
    change(10, 20),
    change(20, 30),
    snapshot(15),
    trade("MARKET"),
    trade("INSURANCE_FUND"),
    change(30, 40),
  ];

  test("drops the changes from before the snapshot, and applies those that overtook it", async () => {
    expect(await shown(lines)).toEqual([
      "15 snapshot 1@9 / 1@10",
      "20 change 20@9 / ",
      "30 change 30@9 / ",
      "30 77 sell 0.5@10",
      "40 change 40@9 / ",
    ]);
    expect(await shown(lines, { kinds: ["trade"] })).toEqual(["30 77 sell 0.5@10"]);
  });

  test("notices a break in pu", async () => {
    const { shown: rows, warnings } = await read(file([...lines, change(50, 60), snapshot(55)]));
    expect(rows.slice(5)).toEqual(["60 snapshot  / ", "60 snapshot 1@9 / 1@10", "60 change 60@9 / "]);
    expect(warnings).toContain(
      "line 9: the book's sequence breaks, as a change follows 50 where the book is at 40",
    );
  });
});

describe("perpkit's recording", () => {
  // These lines are the released format, and must be read for ever.
  const header =
    '{"format":"perpkit-recording","version":1,"venue":"bybit","symbol":"BTC/USDT:USDT","tickSize":"0.1","quantityStep":"0.001"}';
  const lines = [
    header,
    `{"type":"book","time":${T0},"snapshot":true,"bids":[["1.4","3"]],"asks":[]}`,
    `{"type":"trade","time":${T0 + 1},"id":"7.0","side":"buy","price":"1.5","quantity":"2","later":[1.5]}`,
    `{"type":"gap","time":${T0 + 2},"reason":"The socket closed"}`,
    header,
    `{"type":"trade","time":${T0 + 3},"side":"sell","price":"1.4","quantity":"1"}`,
    `{"type":"book","time":${T0 + 3},"snapshot":false,"bids":[["1.4","0"]],"asks":[]}`,
  ];
  const rows = ["0 snapshot 3@1.4 / ", "1 7.0 buy 2@1.5", "3 undefined sell 1@1.4", "3 change 0@1.4 / "];
  const text = `${lines.join("\n")}\n`;

  test("gives its rows, its gaps and its grid", async () => {
    expect(await read(file(gzipSync(text)))).toMatchObject({
      shown: rows,
      warnings: expect.stringMatching(/line 4: .* gap at .*The socket closed/),
    });
    const source = openHistory(file(text));
    await source.next();
    expect(json(source.grid)).toBe('{"tickSize":"0.1","quantityStep":"0.001"}');
  });

  test("is read up to its last whole row, wherever it was killed", async () => {
    const cut = text.slice(0, -20);
    for (const content of [cut, gzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH })])
      expect(await read(file(content))).toMatchObject({
        shown: rows.slice(0, 3),
        warnings: expect.stringContaining("line 7: the recording is cut short"),
      });
    const packed = gzipSync(text);
    for (let length = packed.length - 40; length < packed.length; length += 3) {
      const found = await read(file(packed.subarray(0, length)));
      expect(found).toMatchObject({
        shown: rows.slice(0, found.rows.length),
        warnings: expect.stringContaining("cut short"),
      });
    }
  });

  test("may be resumed after a broken row, which is an error anywhere else", async () => {
    const [before, after] = [`${lines.slice(0, 3).join("\n")}\n{"type":"tra`, lines.slice(4).join("\n")];
    for (const joint of ["", "\n"])
      expect(await read(file(before + joint + after))).toMatchObject({
        shown: rows,
        warnings: expect.stringContaining("line 4: the recording is cut"),
      });
    await expect(shown(`${before}\n${lines[5]}`)).rejects.toThrow(/line 4: .* is not valid JSON/);
  });

  test("is refused for a later version, another symbol, or a kind that it lacks", async () => {
    await expect(shown(text.replace('"version":1', '"version":2'))).rejects.toThrow(
      "line 1: it is a recording of version 2",
    );
    await expect(shown([...lines, header.replace("BTC", "ETH")])).rejects.toThrow(
      "line 8: the symbol changes",
    );
    await expect(shown(lines.slice(0, 2), { kinds: ["trade"] })).rejects.toThrow("there are no trades");
  });
});
