import { expect, it } from "vitest";
import { RecentMap } from "./recent-map.js";

it("always holds its newest entries, and no more than twice as many", () => {
  const map = new RecentMap<number>(3);
  for (let newest = 0; newest < 20; newest++) {
    map.set(String(newest), newest);
    if (newest >= 2) expect(map.get(String(newest - 2))).toBe(newest - 2);
    expect(map.get(String(newest - 6))).toBeUndefined();
  }
});
