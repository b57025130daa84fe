import { parseArgs } from "node:util";

export const CLIENTS = ["perpkit", "direct", "ky", "ccxt", "bybit-api", "floor"] as const;
export type ClientName = (typeof CLIENTS)[number];

export interface Options {
  readonly jobs: readonly string[];
  readonly clients: readonly ClientName[];
  readonly rounds: number;
  /** The share of the full number of calls to make. */
  readonly share: number;
  /** The share of the full sizes that the growth jobs use. */
  readonly sizeShare: number;
  readonly roundTripMs: number;
  /** How long the clients are left alone before one more order. */
  readonly silenceMs: number;
  readonly profile: boolean;
}

const FAR = { roundTripMs: 100, silenceMs: 75_000 };

const EFFORTS = {
  full: { rounds: 7, share: 1, sizeShare: 1, ...FAR },
  quick: { rounds: 3, share: 0.5, sizeShare: 1, ...FAR },
  smoke: { rounds: 1, share: 0.002, sizeShare: 0.06, roundTripMs: 10, silenceMs: 100 },
};

export function usage(jobs: readonly string[]): string {
  return `Usage: npm run bench -- [flags]

  --only a,b        Jobs: ${jobs.join(", ")}
  --clients a,b     Clients: ${CLIENTS.join(", ")}
  --rounds N        Rounds of each job (${EFFORTS.full.rounds})
  --quick           ${EFFORTS.quick.rounds} rounds of half as many calls
  --smoke           A few calls of each kind, to check results. Its figures mean nothing
  --profile CLIENT  Runs that client alone, saves CPU profiles and prints what costs most`;
}

function chosen<Name extends string>(flag: string, list: string | undefined, known: readonly Name[]): Name[] {
  const names = list?.split(",") ?? known;
  const unknown = names.find((name) => !known.includes(name as Name));
  if (unknown !== undefined) throw new Error(`${flag} has "${unknown}". Use any of: ${known.join(", ")}.`);
  return known.filter((name) => names.includes(name));
}

/** Gives `undefined` if only help is wanted. */
export function readOptions(args: string[], jobs: readonly string[]): Options | undefined {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const { values } = parseArgs({
    args,
    options: { only: text, clients: text, rounds: text, profile: text, quick: flag, smoke: flag, help: flag },
  });
  if (values.help) return undefined;
  if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds))
    throw new Error(`--rounds must be a whole number from 1, not "${values.rounds}".`);
  const profile = values.profile !== undefined;
  if (profile && values.clients !== undefined) throw new Error("Give --profile or --clients, not both.");
  const effort = EFFORTS[values.smoke ? "smoke" : values.quick ? "quick" : "full"];
  return {
    ...effort,
    jobs: chosen("--only", values.only, jobs),
    clients: chosen(profile ? "--profile" : "--clients", values.profile ?? values.clients, CLIENTS),
    rounds: Number(values.rounds ?? effort.rounds),
    profile,
  };
}
