import type { Claim } from "@perpkit/core/adapter";
import type { Hold } from "./journal.js";

// A script's input names each key and claim once. A long message would cost round trips of its own, as TCP
// sends only about 14 KB before it waits for an acknowledgement.

/** Requests whose claims travel together, most urgent first. */
export interface Batch {
  readonly id: string;
  readonly requests: readonly (readonly Claim[])[];
  readonly holdMs: number;
}

interface ScriptInput {
  readonly keys: readonly string[];
  readonly argument: object;
}

/** What each request of a batch holds if it is granted, under the id that the script gives it. */
export function holdsOf({ id, requests, holdMs }: Batch, now: number): Hold[][] {
  return requests.map((claims, index) =>
    claims.map((claim) => ({ id: `${id}.${index}`, claim, freeAt: now + holdMs + claim.windowMs })),
  );
}

export function takeInput({ id, requests, holdMs }: Batch, client: string): ScriptInput {
  const keys = new Map<string, number>();
  const distinct = new Map<string, number>();
  const placeOf = ({ key, limit, windowMs, cost }: Claim): number =>
    placeIn(distinct, JSON.stringify({ key: placeIn(keys, key), limit, windowMs, cost }));
  const places = requests.map((claims) => claims.map(placeOf));
  const claims = [...distinct.keys()].map((text): unknown => JSON.parse(text));
  return {
    keys: [...keys.keys()].flatMap((key) => [`${key}:units`, `${key}:line`, `${key}:pause`]),
    argument: { client, id, holdMs: Math.ceil(holdMs), claims, requests: places },
  };
}

export function recordInput(holds: readonly Hold[], now: number): ScriptInput {
  const keys = new Map<string, number>();
  const argument = holds.map(({ id, claim, freeAt, used }) => ({
    key: placeIn(keys, `${claim.key}:units`),
    id,
    cost: claim.cost,
    ms: Math.max(0, Math.ceil(freeAt - now)),
    used,
  }));
  return { keys: [...keys.keys()], argument };
}

function placeIn(table: Map<string, number>, text: string): number {
  const place = table.get(text) ?? table.size;
  table.set(text, place);
  return place;
}
