import type { Market } from "@perpkit/core";
import type { AccountRow } from "./rows/account.js";

/** The specification's contract list does not say what a contract is settled in. Only the account does. */
export class MarginCoins {
  private readonly shown = new Map<string, string>();
  private readonly inSymbols = new Map<string, string | undefined>();

  note(accounts: readonly AccountRow<unknown>[]): void {
    for (const { marginCoin, positionVos } of accounts)
      for (const { contractName } of positionVos) this.shown.set(contractName, marginCoin.toUpperCase());
  }

  hasSymbol(contract: string): boolean {
    return this.inSymbols.has(contract);
  }

  /** The coin for a contract's symbol. The first answer stands, so that no symbol changes under a program. */
  forSymbol(contract: string): string | undefined {
    if (!this.hasSymbol(contract)) this.inSymbols.set(contract, this.shown.get(contract));
    return this.inSymbols.get(contract);
  }

  /** The coin that a market's fees and profit are in. */
  of({ id, settle }: Market): string {
    return (this.hasSymbol(id) && this.shown.get(id)) || settle;
  }
}
