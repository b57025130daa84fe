/** Times are whole seconds, but ids count up, so they put the rows of one second in order. */
export function byId<A extends { readonly id: string }>(rows: A[]): A[] {
  return rows.sort((a, b) => (isOlder(a.id, b.id) ? -1 : 1));
}

/** Each id once, in order, with the last row that has it. */
export function distinct<A extends { readonly id: string }>(rows: readonly A[]): A[] {
  return byId([...new Map(rows.map((row) => [row.id, row])).values()]);
}

export function isOlder(id: string, than: string): boolean {
  return id.length === than.length ? id < than : id.length < than.length;
}

/** The venue's ids are digits, and it refuses any other as malformed rather than as unknown. */
export function isWireId(id: string | undefined): id is string {
  return id !== undefined && /^\d+$/.test(id);
}
