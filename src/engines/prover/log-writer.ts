// Writes the log that checker/check.mjs reads. It lets the checker itself walk the proof, and answers each of its
// requests by searching, where a reader would take the answer from the log. Nothing here needs to be trusted.

import type * as Checker from '../../../checker/check.mjs';
import { RunError } from '../../core/errors.js';
import { valueAt } from '../../core/linear/form.js';
import { sizeVariable, variableCount } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { gcd } from '../../core/numbers/integers.js';
import { commonDenominator } from '../../core/numbers/scaling.js';
import { isContradiction, isWholeContradiction } from './contradiction.js';
import { decideExactly } from './exact-decision.js';
import { byElimination } from './exact-multipliers.js';
import { Forms } from './forms.js';
import { Row } from './row.js';
import { WarmSimplex } from './warm-simplex.js';
import { asFractions } from './whole-multipliers.js';

export const CHECKER = new URL('../../../checker/check.mjs', import.meta.url);
const checker: typeof Checker = await import(`${CHECKER}?steps`);

const LINES_PER_PART = 200_000;

/** By the checker's rules, some instance breaks the claim. */
export class OpenBranch extends RunError {}

class LogWriter extends checker.Branch {
  /** Those that have not been handed on. */
  lines: string[] = [];
  private readonly variables: number;
  private readonly simplex: WarmSimplex;
  private readonly copies = new Map<Checker.Row, Row>();
  /** The simplex's rows, each once, and their places among the checker's. */
  private readonly stack: Row[] = [];
  private readonly places: number[] = [];
  private readonly marks: number[] = [];
  /** The places of the choices that are being split. */
  private readonly splitting = new Set<number>();
  private readonly whole: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    claim: Checker.Claim,
    private readonly onPart: (lines: string[]) => void,
  ) {
    super(claim, () => '');
    this.variables = variableCount(claim.jobs) + 1;
    const forms = new Forms();
    const bounds = Array.from({ length: this.variables }, (_, variable) => forms.variable(variable).row(false));
    this.simplex = new WarmSimplex(this.variables, bounds);
    this.whole = new Float64Array(this.variables + 1);
    this.sums = new Float64Array(this.variables);
  }

  override assume(condition: Checker.Condition): void {
    const { stack, places, simplex } = this;
    simplex.save();
    this.marks.push(stack.length);
    for (const [index, given] of condition.rows.entries()) {
      const row = this.copyOf(given);
      if (stack[row.place] === row) continue;
      row.place = stack.push(row) - 1;
      places[row.place] = this.rows.length + index;
      simplex.push(row);
    }
    super.assume(condition);
  }

  override forget(): void {
    super.forget();
    this.simplex.restore();
    for (const mark = this.marks.pop() as number; this.stack.length > mark; ) this.stack.pop();
  }

  override isRefuted(): boolean {
    if (this.lines.length >= LINES_PER_PART) this.onPart(this.lines.splice(0));
    const before = this.lines.length;
    if (this.search(undefined)) return true;
    this.lines.length = before;
    this.lines.push('open');
    return false;
  }

  override refute(): void {
    if (!this.search([])) throw new OpenBranch(`some instance of ${this.claim.jobs} jobs exceeds ${this.claim.ratio}`);
  }

  /** Writes a refutation, if there is one. Without `loads` it places no job offline, and trusts the floats' point. */
  private search(loads: number[] | undefined): boolean {
    const { simplex, stack } = this;
    if (!simplex.solve() && this.addUpSuspects()) return true;
    const broken = this.brokenChoice((row) => simplex.fits(row));
    if (broken >= 0) return this.split(broken, loads);
    if (!loads) return false;
    // Large jobs meet a contradiction soonest.
    const placed = loads.reduce((all, load) => all | load, 0);
    let job = -1;
    for (let other = 0; other < this.claim.jobs; other++) {
      const isLarger = job < 0 || simplex.value(sizeVariable(other)) > simplex.value(sizeVariable(job));
      if (isLarger && !(placed & (1 << other))) job = other;
    }
    if (job >= 0) return this.inEachCase('place', job, loads);
    const point = this.addUpExactly(stack);
    if (!point) return true;
    const missed = this.brokenChoice(({ linear, strict }) => valueAt(linear, point).sign() >= Number(strict));
    return missed >= 0 && this.split(missed, loads);
  }

  private brokenChoice(fits: (row: Row) => boolean): number {
    const holds = ({ rows, choices }: Checker.Condition): boolean =>
      rows.every((row) => fits(this.copyOf(row))) && choices.every((cases) => cases.some(holds));
    return this.choices.findLastIndex((cases, place) => !this.splitting.has(place) && !cases.some(holds));
  }

  private split(place: number, loads: number[] | undefined): boolean {
    this.splitting.add(place);
    const isRefuted = this.inEachCase('split', place, loads);
    this.splitting.delete(place);
    return isRefuted;
  }

  private inEachCase(step: 'split' | 'place', index: number, loads: number[] | undefined): boolean {
    this.lines.push(`${step} ${index}`);
    const cases = this.casesOf(step, index, loads ?? []);
    return cases.every((one) => this.assuming(one.condition, () => this.search(loads && one.loads)));
  }

  /** Tries the floats' multipliers as small fractions, then exactly, and then solves anew. */
  private addUpSuspects(): boolean {
    const { suspects, suspectCount, multipliers } = this.simplex;
    const rows = suspects.slice(0, suspectCount).map((place) => this.stack[place]);
    asFractions(rows, multipliers, rows.length, this.whole);
    const wholeRows = rows.map((row) => row.whole);
    if (rows.every((row) => row.isWholeExact) && isWholeContradiction(wholeRows, this.whole, rows.length, this.sums))
      return this.addUp(rows, this.whole);
    const exact = byElimination(rows, multipliers, this.variables);
    const cleared = rows.map((row) => row.cleared);
    if (exact.length > 0 && isContradiction(cleared, exact)) return this.addUp(rows, inLowestTerms(exact));
    return !this.addUpExactly(rows) || !this.addUpExactly(this.stack);
  }

  /** Gives a point that fits the rows, if they have no contradiction. */
  private addUpExactly(rows: readonly Row[]): Exact[] | undefined {
    const decision = decideExactly(
      this.variables,
      rows.map((row) => row.cleared),
    );
    if (decision.kind === 'feasible') return decision.point;
    this.addUp(rows, inLowestTerms(decision.multipliers));
    return undefined;
  }

  private addUp(rows: readonly Row[], multipliers: ArrayLike<number | bigint>): true {
    const pairs = rows.flatMap((row, index) =>
      multipliers[index] > 0 ? `${this.places[row.place]} ${multipliers[index]}` : [],
    );
    this.lines.push(`sum ${pairs.join(' ')}`);
    return true;
  }

  /** The checker has the constant and the late time first, and the prover has the late time last. */
  private copyOf(given: Checker.Row): Row {
    let row = this.copies.get(given);
    if (row) return row;
    const [constant = Exact.ZERO, late = Exact.ZERO, ...rest] = given.terms.map((term) =>
      Exact.of(term, given.divisor),
    );
    const terms = [...rest.entries(), [this.variables - 1, late] as const].filter(([, term]) => !term.isZero);
    row = new Row({ terms: new Map(terms), constant }, given.isStrict);
    this.copies.set(given, row);
    return row;
  }
}

function inLowestTerms(values: readonly Exact[]): bigint[] {
  const scale = Exact.of(commonDenominator(values));
  const whole = values.map((value) => value.mul(scale).floor());
  const common = whole.reduce((a, b) => gcd(a, b));
  return whole.map((value) => value / common);
}

/** Hands on the log for one number of jobs, in parts. What it has is handed on even if a branch stays open. */
export function writeLog(source: string, claim: Checker.Claim, onPart: (lines: string[]) => void): void {
  const writer = new LogWriter(claim, onPart);
  try {
    checker.checkClaim(source, writer);
  } finally {
    onPart([...writer.lines, 'end']);
  }
}
