/** What a value says, as text: everything but the venue's raw row and the time of reading. */
export function contentOf(value: unknown): string {
  return JSON.stringify(value, (key, item: unknown) => (key === "raw" || key === "time" ? undefined : item));
}

/** Tells whether each value differs from the one before it. The first always does. */
export function changeFilter(): (value: unknown) => boolean {
  let last: string | undefined;
  return (value) => {
    const previous = last;
    last = contentOf(value);
    return last !== previous;
  };
}
