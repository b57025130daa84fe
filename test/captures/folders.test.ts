import { expect, it } from "vitest";
import { describeWithCaptures, topFolders } from "./suite.js";

describeWithCaptures("the captures folder (needs PERPKIT_CAPTURES)", () => {
  it("holds nothing that no suite looks at", () => {
    const used = ["bybit-legacy", "bybit-v5", "futuresopenapi"];
    expect(topFolders()).toEqual(used);
  });
});
