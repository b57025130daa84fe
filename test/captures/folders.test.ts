import { expect, it } from "vitest";
import { describeWithCaptures, reportUnread, topFolders } from "./suite.js";

const READ = ["binance", "bybit-legacy", "bybit-v5", "futuresopenapi", "okx"];

describeWithCaptures("the captures folder (needs PERPKIT_CAPTURES)", () => {
  it("holds the folders that the suites read", () => {
    const present = topFolders();
    reportUnread(
      "Capture folders",
      present.filter((folder) => !READ.includes(folder)),
    );
    expect(present).toEqual(expect.arrayContaining(READ));
  });
});
