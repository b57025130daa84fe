// An install can hold several copies of perpkit, and a program then passes one's values to another.

/**
 * State that every copy in the process has in common. The first to ask creates it. Other versions read it too,
 * so whoever changes its shape must change its name.
 */
export function sharedByCopies<A>(name: string, create: () => A): A {
  const key = Symbol.for(`perpkit.shared.${name}`);
  if (!Object.hasOwn(globalThis, key)) Object.defineProperty(globalThis, key, { value: create() });
  return Reflect.get(globalThis, key);
}

/** Makes `instanceof` accept the instances of every copy of a class. Its subclasses keep the usual meaning. */
export function recogniseCopies(type: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`perpkit.class.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === "object" && value !== null && mark in value && !Object.hasOwn(value, mark);
    },
  });
}
