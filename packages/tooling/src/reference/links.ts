// Links are written before it is known where their targets will be, and are filled in once every page is laid out.

/** Keeps the headings and the links of all pages. A target is any object that a heading stands for. */
export class Links {
  private readonly targets: object[] = [];
  private readonly places = new Map<object, { readonly page: string; readonly anchor: string }>();
  private readonly linked = new Set<object>();

  heading(level: number, text: string, target: object): string {
    return `${"#".repeat(level)} ${text}${this.mark(target)}`;
  }

  link(text: string, target: object): string {
    this.linked.add(target);
    return `[\`${text}\`](${this.mark(target)})`;
  }

  isLinked(target: object): boolean {
    return this.linked.has(target);
  }

  /** Gives each page its final text. Anchors are spelt as GitHub spells them. */
  resolve(pages: ReadonlyMap<string, string>): Map<string, string> {
    const placed = [...pages].map(([page, text]) => [page, this.place(page, text)] as const);
    return new Map(
      placed.map(([page, text]) => [
        page,
        text.replace(/\[`([^`]+)`\]\(⟦(\d+)⟧\)/g, (_, name: string, index: string) => {
          const place = this.places.get(this.targets[Number(index)] ?? {});
          if (!place) throw new Error(`${page} links to ${name}, which no page has.`);
          return `[\`${name}\`](${place.page === page ? "" : place.page}#${place.anchor})`;
        }),
      ]),
    );
  }

  private place(page: string, text: string): string {
    const counts = new Map<string, number>();
    return text.replace(/^(#+ )(.+?)(?:⟦(\d+)⟧)?$/gm, (_, hashes: string, title: string, index?: string) => {
      const slug = title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
      const repeats = counts.get(slug) ?? 0;
      counts.set(slug, repeats + 1);
      const target = this.targets[Number(index)];
      if (target && !this.places.has(target))
        this.places.set(target, { page, anchor: repeats ? `${slug}-${repeats}` : slug });
      return hashes + title;
    });
  }

  private mark(target: object): string {
    return `⟦${this.targets.push(target) - 1}⟧`;
  }
}
