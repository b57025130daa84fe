import { Decimal } from "@perpkit/core";

/** An exact sum of many terms. It makes no Decimal until it is read, as making them is most of a report's cost. */
export class Total {
  /** The terms without their decimal points, added up by how many places they have. */
  readonly #units = new Map<number, bigint>();

  static of<T>(all: readonly T[], termOf: (each: T) => Decimal): Decimal {
    const total = new Total();
    for (const each of all) total.add(termOf(each));
    return total.value();
  }

  add(term: Decimal): void {
    if (!term.isZero()) this.#put(unitsOf(term), term.places());
  }

  addProduct(a: Decimal, b: Decimal): void {
    this.#put(unitsOf(a) * unitsOf(b), a.places() + b.places());
  }

  value(): Decimal {
    return Decimal.sum([...this.#units].map(([places, units]) => `${units}e-${places}`));
  }

  #put(units: bigint, places: number): void {
    this.#units.set(places, (this.#units.get(places) ?? 0n) + units);
  }
}

function unitsOf(value: Decimal): bigint {
  return BigInt(value.toString().replace(".", ""));
}
