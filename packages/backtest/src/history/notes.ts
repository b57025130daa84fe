const SHOWN_PER_TOPIC = 5;
const MAX_ASSUMPTIONS = 50;

/** What was taken for granted and what was amiss. It stays small however much is wrong. */
export class Notes {
  private readonly assumed = new Set<string>();
  private readonly topics = new Map<string, { readonly shown: string[]; count: number }>();

  assume(sentence: string): void {
    if (this.assumed.size < MAX_ASSUMPTIONS) this.assumed.add(sentence);
  }

  /** `topic` is a plural, such as "gaps", under which all but the first few are counted. */
  warn(topic: string, sentence: () => string): void {
    const entry = this.topics.get(topic) ?? { shown: [], count: 0 };
    this.topics.set(topic, entry);
    if (++entry.count <= SHOWN_PER_TOPIC) entry.shown.push(sentence());
  }

  /** Takes over what was noted about one file before it was known to be wanted. */
  adopt(other: Notes): void {
    for (const sentence of other.assumed) this.assume(sentence);
    for (const [topic, { shown }] of other.topics)
      for (const sentence of shown) this.warn(topic, () => sentence);
  }

  assumptions(): string[] {
    return [...this.assumed];
  }

  warnings(): string[] {
    return [...this.topics].flatMap(([topic, { shown, count }]) =>
      count > shown.length ? [...shown, `There are ${count} ${topic} in all.`] : shown,
    );
  }
}
