// Each venue's page is held against the code.

import { readFileSync } from "node:fs";
import { binance } from "@perpkit/binance";
import { bybit } from "@perpkit/bybit";
import { bybitLegacy } from "@perpkit/bybit/legacy";
import { futuresOpenApi } from "@perpkit/futuresopenapi";
import { okx } from "@perpkit/okx";
import { paper } from "@perpkit/simulator/paper";
import { describe, expect, it } from "vitest";
import * as legacyEndpoints from "../../packages/bybit/src/legacy/endpoints/index.js";
import * as v5Endpoints from "../../packages/bybit/src/v5/endpoints/index.js";
import { open, type VenueName } from "../support.js";

function section(venue: string, heading: string): string {
  const page = readFileSync(new URL(`../../docs/venues/${venue}.md`, import.meta.url), "utf8");
  return page.split("\n## ").find((part) => part.startsWith(heading)) ?? "";
}

/** The cells of each table row that starts with a name in backticks. */
const rowsOf = (text: string) =>
  text
    .split("\n")
    .filter((line) => line.startsWith("| `"))
    .map((line) => line.slice(2, -2).split(" | "));
const namesIn = (text = "") => [...text.matchAll(/`([\w./-]+)[^`]*`/g)].map(([, name]) => name!);

function spelled(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join(" ") : String(value);
}

describe.each([bybit, bybitLegacy, futuresOpenApi, binance, okx, paper])(
  "the page of $name",
  ({ name, settings }) => {
    it("states exactly its capabilities", async () => {
      // Each page gives the retention in words.
      const { streams, retention: _, ...rest } = (await open(name as VenueName)).exchange.capabilities;
      const actual = [
        ...Object.entries(rest),
        ...Object.entries(streams).map(([stream, value]) => [`streams.${stream}`, value]),
      ];
      const stated = rowsOf(section(name, "Capabilities")).flatMap(([names, value]) =>
        namesIn(names).map((each) => `${each}: ${value}`),
      );
      expect(stated.sort()).toEqual(actual.map(([each, value]) => `${each}: ${spelled(value)}`).sort());
    });

    it("names each of its config fields and native calls", async () => {
      const { native } = (await open(name as VenueName)).exchange;
      expect(namesIn(section(name, "Config"))).toEqual(expect.arrayContaining(Object.keys(settings)));
      expect(namesIn(section(name, "Native calls").replace("native.", ""))).toEqual(
        expect.arrayContaining(
          Object.keys(name === "binance" ? { ...native.usdm, ...native.coinm } : native),
        ),
      );
    });
  },
);

it("maps each legacy endpoint to a V5 endpoint that native has, but for the two without one", () => {
  const rows = rowsOf(section("bybit-legacy", "Native calls"));
  const endpoints = Object.entries(legacyEndpoints).map(
    ([name, { method, path }]) => `\`${name}\` ${method} \`${path}\``,
  );
  expect(rows.map(([name, endpoint]) => `${name} ${endpoint}`).sort()).toEqual(endpoints.sort());

  const successors = (cell?: string) =>
    namesIn(cell)
      .filter((name) => name.startsWith("/"))
      .map((path) => `/v5${path}`);
  expect(Object.values(v5Endpoints).map(({ path }) => path)).toEqual(
    expect.arrayContaining(rows.flatMap((row) => successors(row[2]))),
  );
  expect(rows.filter((row) => successors(row[2]).length === 0).map(([name]) => name)).toEqual([
    "`setRiskLimit`",
    "`getPredictedFunding`",
  ]);
});
