import type { Exact } from '../../core/numbers/exact.js';
import { isContradiction, isWholeContradiction, type WholeRow } from './contradiction.js';
import { decideExactly } from './exact-decision.js';
import { byElimination } from './exact-multipliers.js';
import type { Forms } from './forms.js';
import type { Row } from './row.js';
import { WarmSimplex } from './warm-simplex.js';
import { asFractions, byRounding } from './whole-multipliers.js';

const MOST_REMEMBERED = 100_000;
/** Sets of rows, by their ids, whose contradiction has been checked. */
const known = new Set<string>();

/** The points that fit a stack of rows. It counts as empty only on a checked contradiction among those rows. */
export class Region {
  /** How many times it was narrowed, as a repeatable measure of time. */
  work = 0;
  /** The first `count` rows are in force. The simplex has copies, and can name a row only by its place here. */
  private readonly stack: Row[] = [];
  private count = 0;
  /** What `count` was before each `narrow` that has not been undone. */
  private readonly marks: number[] = [];
  private readonly simplex: WarmSimplex;
  private readonly suspects: Row[] = [];
  private readonly wholeRows: WholeRow[] = [];
  private readonly wholeMultipliers: Float64Array;
  private readonly sums: Float64Array;

  /** `ceilings[v]` is a row that bounds variable `v` from above. The last variable needs none. */
  constructor(
    private readonly variables: number,
    forms: Forms,
    private readonly ceilings: readonly Row[],
  ) {
    const bounds = Array.from({ length: variables }, (_, variable) => forms.variable(variable).row(false));
    this.simplex = new WarmSimplex(variables, bounds);
    this.wholeMultipliers = new Float64Array(2 * variables + 1);
    this.sums = new Float64Array(variables);
    this.narrow(ceilings);
    // The ceilings stay in force for good.
    this.marks.pop();
  }

  get rows(): Row[] {
    return this.stack.slice(0, this.count);
  }

  /** A variable's value at some point that is roughly within the region. */
  guess(variable: number): number {
    return this.simplex.value(variable);
  }

  /** Whether that point seems to fit the row. */
  fits(row: Row): boolean {
    return this.simplex.fits(row);
  }

  /** Adds rows until the matching `widen`. If that would leave nothing, it returns false and adds none. */
  narrow(rows: readonly Row[]): boolean {
    const { simplex } = this;
    this.work++;
    simplex.save();
    this.marks.push(this.count);
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      if (row.place < this.count && this.stack[row.place] === row) continue;
      row.place = this.count;
      this.stack[this.count++] = row;
      simplex.push(row);
    }
    if (simplex.solve() || !this.isRefuted()) return true;
    this.widen();
    return false;
  }

  widen(): void {
    this.count = this.marks.pop() as number;
    this.simplex.restore();
  }

  /** An exact point of the region, or undefined if it is empty. */
  point(): Exact[] | undefined {
    return this.pointOf(this.rows);
  }

  private pointOf(rows: readonly Row[]): Exact[] | undefined {
    const decision = decideExactly(this.variables, rows);
    if (decision.kind === 'feasible') return decision.point;
    if (isContradiction(rows, decision.multipliers)) return undefined;
    throw new Error('the exact simplex gave multipliers that are no contradiction');
  }

  /** Tries the floats' proposal in whole numbers, then in exact ones, then its rows anew, and then all the rows. */
  private isRefuted(): boolean {
    const { suspects, wholeRows, wholeMultipliers, ceilings, sums } = this;
    const { suspects: places, multipliers, suspectCount } = this.simplex;
    for (let index = 0; index < suspectCount; index++) {
      if (!(places[index] >= 0 && places[index] < this.count)) throw new Error('the simplex named a row not in force');
      suspects[index] = this.stack[places[index]];
      wholeRows[index] = suspects[index].whole;
    }
    asFractions(suspects, multipliers, suspectCount, wholeMultipliers);
    if (isWholeContradiction(wholeRows, wholeMultipliers, suspectCount, sums)) return true;
    for (const [variable, ceiling] of ceilings.entries()) wholeRows[suspectCount + variable] = ceiling.whole;
    byRounding(suspects, multipliers, suspectCount, wholeMultipliers);
    if (isWholeContradiction(wholeRows, wholeMultipliers, suspectCount + ceilings.length, sums)) return true;
    const rows = suspects.slice(0, suspectCount);
    const key = Float64Array.from(rows, ({ id }) => id)
      .sort()
      .join();
    if (known.has(key)) return true;
    const cleared = rows.map((row) => row.cleared);
    if (!isContradiction(cleared, byElimination(rows, multipliers, this.variables)) && this.pointOf(rows))
      return this.point() === undefined;
    if (known.size === MOST_REMEMBERED) known.clear();
    known.add(key);
    return true;
  }
}
