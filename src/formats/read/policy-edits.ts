import type { Node } from 'acorn';

/** Changes to a script that leave every line its number. */
export class Insertions {
  private readonly edits: { from: number; to: number; text: string; order: number }[] = [];

  /** A walk meets inner nodes first, so where two begin or end together, the later one goes outside. */
  surround({ start, end }: Pick<Node, 'start' | 'end'>, before: string, after: string): void {
    const { edits } = this;
    edits.push({ from: start, to: start, text: ` ${before}`, order: 1e9 - edits.length });
    edits.push({ from: end, to: end, text: after, order: edits.length });
  }

  replace(from: number, to: number, text: string): void {
    this.edits.push({ from, to, text, order: 2e9 });
  }

  madeIn(code: string): string {
    let [changed, position] = ['', 0];
    for (const { from, to, text } of this.edits.toSorted((a, b) => a.from - b.from || a.order - b.order)) {
      changed += code.slice(position, from) + text;
      position = to;
    }
    return changed + code.slice(position);
  }
}
