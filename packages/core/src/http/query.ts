/** Escapes all but unreserved characters, so that no URL parser changes the text after it is signed. */
export function escapeQuery(text: string): string {
  if (/^[\w.~-]*$/.test(text)) return text;
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Spells parameters as a query, in the order given and without those that are `undefined`. */
export function toQuery(params: object): string {
  let query = "";
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined) query += `${query && "&"}${escapeQuery(name)}=${escapeQuery(String(value))}`;
  }
  return query;
}
