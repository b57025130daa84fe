import { isMap, isScalar, isSeq, type ParsedNode } from "yaml";

export const ONE_ACCOUNT =
  'A config holds one account. Give each its own file, and choose one with loadConfig or -c. See "Several accounts" in docs/config.md.';

/** Where each part of a file starts that looks like an account: a group that names a venue or a key. */
export function accountsIn(node: ParsedNode | null): number[] {
  if (isSeq(node)) return node.items.flatMap(accountsIn);
  if (!isMap(node)) return [];
  const fields = node.items.map(({ key, value }) => ({
    name: isScalar(key) ? String(key.value) : "",
    value,
  }));
  const isAccount = fields.some(({ name }) => /^(venue|api_?key)$/i.test(name));
  const inside = fields.flatMap(({ name, value }) => (/^follow$/i.test(name) ? [] : accountsIn(value)));
  // Beside a venue, one group with a key is more likely that venue's own key, misplaced.
  return inside.length > 1 || !isAccount ? inside : [node.range[0]];
}
