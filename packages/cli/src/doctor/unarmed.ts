import type { Config } from "@perpkit/connect";

/** A config without its dead man's switch, which a command that soon exits would set off. */
export function unarmed(config: Config): Config {
  const plain = { ...config, cancelAfterMs: undefined };
  if (plain.venue !== "paper" || !plain.follow) return plain;
  return { ...plain, follow: { ...plain.follow, cancelAfterMs: undefined } };
}
