import { decode, type Result } from "@perpkit/core/adapter";
import { describe, expect, it } from "vitest";
import { DepositRow, WalletRow, WithdrawalRow } from "../rows/account.js";
import { depositEntries, toBalances, withdrawalEntries } from "./account.js";

const value = <A>(result: Result<A>): A => (result as any).right;

describe("what is available", () => {
  // 2 ETH at 2,000 USD, with 0.25 in margin and a loss of 1.
  const coin = {
    coin: "ETH",
    walletBalance: "2",
    totalOrderIM: "0.05",
    totalPositionIM: "0.2",
    unrealisedPnl: "-1",
    equity: "1",
    usdValue: "2000",
    availableToWithdraw: "",
  };
  const available = (totalMarginBalance: string, totalAvailableBalance: string, changes = {}) => {
    const wallet = decode(WalletRow, {
      totalMarginBalance,
      totalAvailableBalance,
      coin: [{ ...coin, ...changes }],
    });
    return toBalances([value(wallet)])[0]?.available?.toString();
  };

  it("is the balance less margin, locked funds and bonus under isolated margin", () => {
    expect([available("", ""), available("0", "0")]).toEqual(["1.75", "1.75"]);
    expect(available("", "", { locked: "0.5", bonus: "0.25" })).toBe("1");
  });

  it("is no more than the account has left under cross margin", () => {
    expect(available("2000", "1500")).toBe("0.75");
    expect(available("2000", "-10")).toBe("0");
  });

  it("is the coin's own unused balance while other coins cover the loss", () => {
    expect(available("90000", "89500")).toBe("1.75");
  });

  it("is absent under portfolio margin, which blanks the margins", () => {
    expect(available("2000", "1500", { totalOrderIM: "", totalPositionIM: "" })).toBeUndefined();
  });
});

it("books a deposit only once it is credited", () => {
  const credited = (status: number) =>
    depositEntries(value(decode(DepositRow, { id: "1", coin: "BTC", amount: "1", status, successAt: "5" })))
      .length > 0;
  expect([0, 1, 2, 3, 4, 7, 10011, 10012, 70011, 70012, 70013].filter(credited)).toEqual([3, 10012, 70012]);
});

it("books a withdrawal, with its fee, only once it is paid out", () => {
  const amounts = (status: string) => {
    const row = { withdrawId: "1", coin: "BTC", amount: "1", withdrawFee: "0.1", status, createTime: "5" };
    return withdrawalEntries(value(decode(WithdrawalRow, row)))
      .map(({ amount }) => amount)
      .join();
  };
  expect(["success", "BlockchainConfirmed", "Pending", "Reject"].map(amounts)).toEqual([
    "-1.1",
    "-1.1",
    "",
    "",
  ]);
});
