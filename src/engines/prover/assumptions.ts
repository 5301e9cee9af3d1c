import type { Exact } from '../../core/numbers/exact.js';
import type { Choice, Condition } from './condition.js';
import type { Region } from './region.js';

export type Search<T> = () => T | undefined;

/**
 * What a branch assumes: the rows of the region, and some choices that are put off. The region alone is larger than the
 * branch, so a contradiction in it is a proof all the same. A choice is split only when that fails.
 */
export class Assumptions {
  private readonly open: Choice[] = [];

  constructor(readonly region: Region) {}

  /** Searches with one more condition, unless its rows leave nothing. */
  within<T>({ rows, choices }: Condition, search: Search<T>): T | undefined {
    const { open, region } = this;
    if (!region.narrow(rows)) return undefined;
    for (let index = 0; index < choices.length; index++) open.push(choices[index]);
    const found = search();
    for (let index = 0; index < choices.length; index++) open.pop();
    region.widen();
    return found;
  }

  /** Splits choices until the floats' point fits them all, and searches each part. The floats pick only the order. */
  whereFitting<T>(search: Search<T>): T | undefined {
    const { open } = this;
    for (let place = open.length - 1; place >= 0; place--)
      if (!this.fitsChoice(open[place])) return this.split(place, () => this.whereFitting(search));
    return search();
  }

  /** Splits every choice, so that the rows alone describe each part. `turn` picks the case to begin with. */
  inEachPart<T>(search: Search<T>, turn?: (cases: number) => number): T | undefined {
    const last = this.open.length - 1;
    if (last < 0) return search();
    return this.split(last, () => this.inEachPart(search, turn), turn?.(this.open[last].cases.length));
  }

  /** An exact point of the branch, or undefined if it has none. */
  point(): Exact[] | undefined {
    return this.whereFitting(() => {
      const last = this.open.length - 1;
      return last < 0 ? this.region.point() : this.split(last, () => this.point());
    });
  }

  /** Whether the floats' point seems to fit. Nothing is dropped on its word. */
  fits({ rows, choices }: Condition): boolean {
    for (let index = 0; index < rows.length; index++) if (!this.region.fits(rows[index])) return false;
    for (let index = 0; index < choices.length; index++) if (!this.fitsChoice(choices[index])) return false;
    return true;
  }

  private fitsChoice({ cases }: Choice): boolean {
    for (let index = 0; index < cases.length; index++) if (this.fits(cases[index])) return true;
    return false;
  }

  /** Every instance of the branch is in some case, and each case is searched until something is found. */
  private split<T>(place: number, search: Search<T>, first = 0): T | undefined {
    const { open } = this;
    const choice = open[place];
    const { cases } = choice;
    for (let later = place + 1; later < open.length; later++) open[later - 1] = open[later];
    open.pop();
    let found: T | undefined;
    for (let index = 0; index < cases.length && found === undefined; index++)
      found = this.within(cases[(first + index) % cases.length], search);
    for (let later = open.length; later > place; later--) open[later] = open[later - 1];
    open[place] = choice;
    return found;
  }
}
