import { suggest } from "../util/describe.js";

/** A word, a camelCase run of words or an acronym, with a few digits at most. Keys and secrets are not. */
const WORDS = /^(?:[a-z]{0,14}(?:[A-Z][a-z]{1,14})*|[A-Z]{1,14})\d{0,3}$/;
const HIDDEN = "[name not shown]";

/** A name as a message may show it. A slip can put a secret where a name belongs, so one that looks random is hidden. */
export function shownName(name: string): string {
  // A passphrase may well be words, and a missing colon joins it to its field's name.
  if (/^passphrase\W./i.test(name)) return HIDDEN;
  const isShort = /^[\w$ .-]{1,15}$/.test(name);
  const isWords = name !== "" && name.length <= 40 && name.split(/[_ .-]/).every((part) => WORDS.test(part));
  return isShort || isWords ? name : HIDDEN;
}

/** ` Did you mean "x"?` if one of the candidates is a near miss, and otherwise nothing. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  const advice = suggest(name, candidates);
  return advice.startsWith("Did") ? ` ${advice}` : "";
}
