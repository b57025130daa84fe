/** Warns that something of the user's has failed. */
export function warnOf(name: string, error: unknown): void {
  process.emitWarning(`${name} failed: ${textOf(error)}`);
}

/** Calls the user's code for its effect alone. If it throws or rejects, Node prints a warning. */
export function shield(name: string, callback: () => unknown): void {
  try {
    const returned = callback();
    if (isThenable(returned)) returned.then(undefined, (error: unknown) => warnOf(name, error));
  } catch (error) {
    warnOf(name, error);
  }
}

/** Unlike `instanceof Promise`, this knows the promises of other libraries and realms. */
export function isThenable<A>(value: A | PromiseLike<A>): value is PromiseLike<A> {
  return typeof (value as Partial<PromiseLike<A>> | undefined)?.then === "function";
}

function textOf(error: unknown): string {
  try {
    return String(error);
  } catch {
    return "with a value that has no text";
  }
}
