import { describe, expect, it, vi } from "vitest";
import { WIRE_VENUES } from "../support.js";
import { playEpisode } from "./episode.js";
import { simulate } from "./run.js";
import { runControl, shortfallsOf, uncaughtIn } from "./standard.js";

// An episode on a polled venue is seconds of work, and many times that on a busy machine.
vi.setConfig({ testTimeout: 300_000 });

it.each(["bare-404", "bare-1002"] as const)("finds every answer true to the engine on %s", async (brand) => {
  const run = await simulate(brand, brand === "bare-404" ? 1 : 2, 400);
  expect([run.breaches, shortfallsOf(run)]).toEqual([[], []]);
});

it.each([
  ["two trades share a millisecond after a sleep", "bybit", 100_656],
  ["the fills of a sleep show an entry before the position does", "okx", 100_175],
  ["a position is reversed while reads still show none", "okx", 100_188],
  ["the fills hang long after an entry's position has ended", "okx", 100_245],
  ["an entry first only reduces, and fills on just before a sleep", "futuresopenapi", 100_353],
  ["a slow write holds up a stop whose entry was reported", "futuresopenapi", 100_049],
  ["a lookup outlasts its order", "bybit-legacy", 100_766],
  ["a close expires on its way to the book", "binance", 100_050],
  ["old fills are first read after a stop is set", "binance", 100_766],
] as const)("finds no breach in the episode where %s", async (_, venue, episode) => {
  const { verdicts } = await playEpisode(venue, episode);
  expect(verdicts.filter(({ breach, excuse }) => breach && !excuse)).toEqual([]);
});

describe.each(WIRE_VENUES)("the fault simulation on %s", (venue) => {
  it("finds every answer true to the engine", async () => {
    const run = await simulate(venue, 1, 400);
    expect(run.breaches).toEqual([]);
    expect(shortfallsOf(run)).toEqual([]);
    expect(run.faults).toBeGreaterThan(20);
  });

  it("replays an episode exactly from its seed", async () => {
    const [first, again, other] = [
      await playEpisode(venue, 1),
      await playEpisode(venue, 1),
      await playEpisode(venue, 2),
    ];
    expect(again.journal.lines).toEqual(first.journal.lines);
    expect(again.journal.digest()).toBe(first.journal.digest());
    expect(other.journal.digest()).not.toBe(first.journal.digest());
  });

  it.each(["trusting", "retrying", "careless"] as const)("catches a %s client", async (client) => {
    expect(uncaughtIn(await runControl(venue, 1, client), client, venue)).toEqual([]);
  });
});
