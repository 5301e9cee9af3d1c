import type { Row } from './row.js';

/** What a strict row must leave to spare, and by how much a row may be missed. */
const MARGIN = 3e-8;
const TOLERANCE = 1e-12;
const LEAST_PIVOT = 1e-9;
const MOST_PIVOTS = 200;
const MOST_ROWS = 1 << 13;

/**
 * The dual simplex method in floats, on a stack of rows. It goes on from the last basis when rows are pushed, and
 * returns to an earlier one when they are popped. It only proposes: no branch is dropped on its word.
 */
export class WarmSimplex {
  /** The rows in force. They begin with `x ≥ 0` for each variable. */
  private count = 0;
  /** After a failed `solve`, the rows that seem to contradict each other, by their places after those bounds. */
  readonly suspects: number[] = [];
  readonly multipliers: Float64Array;
  suspectCount = 0;
  private readonly begin = new Int32Array(MOST_ROWS + 1);
  private readonly constant = new Float64Array(MOST_ROWS);
  private readonly positive = new Int32Array(MOST_ROWS);
  private readonly negative = new Int32Array(MOST_ROWS);
  private readonly column: Int32Array;
  private readonly coefficient: Float64Array;
  private readonly rate: Float64Array;
  /** The tight rows with a rate other than 0. */
  private readonly rated: Int32Array;
  private ratedCount = 0;
  /** The variables that have risen and fallen in this `solve`, as bits. */
  private risen = 0;
  private fallen = 0;
  /**
   * A stack of states, each the point, the prices, the tight rows, and for each variable its slope along the edges
   * that loosen those rows.
   */
  private states: Float64Array;
  private readonly stateSize: number;
  private state = 0;
  /** The rows before this one hold at the point. */
  private checked = 0;
  /** Three numbers for each `save`: `count`, `checked` and `state`. */
  private readonly saved: number[] = [];

  constructor(
    readonly variables: number,
    bounds: readonly Row[],
  ) {
    this.column = new Int32Array(MOST_ROWS * variables);
    this.coefficient = new Float64Array(MOST_ROWS * variables);
    this.rate = new Float64Array(variables);
    this.rated = new Int32Array(variables);
    this.multipliers = new Float64Array(variables + 1);
    this.stateSize = (variables + 3) * variables;
    this.states = new Float64Array(64 * this.stateSize);
    for (const [variable, bound] of bounds.entries()) {
      this.push(bound);
      // Uneven prices keep the method from cycling.
      this.states[variables + variable] = 1 + Math.sqrt(variable + 2) / 10;
      this.states[2 * variables + variable] = variable;
      this.states[(3 + variable) * variables + variable] = 1;
    }
  }

  value(variable: number): number {
    return this.states[this.state + variable];
  }

  fits({ whole: { variables }, coefficients, constant, strict }: Row): boolean {
    const { states, state } = this;
    let slack = constant;
    for (let term = 0; term < variables.length; term++) slack += coefficients[term] * states[state + variables[term]];
    return slack > (strict ? MARGIN / 100 : -MARGIN / 100);
  }

  save(): void {
    this.saved.push(this.count, this.checked, this.state);
  }

  restore(): void {
    this.state = this.saved.pop() as number;
    this.checked = this.saved.pop() as number;
    this.count = this.saved.pop() as number;
  }

  push(row: Row): void {
    if (this.count === MOST_ROWS) throw new RangeError('too many rows');
    const { column, coefficient } = this;
    const { variables } = row.whole;
    let entry = this.begin[this.count];
    for (let term = 0; term < variables.length; term++, entry++) {
      column[entry] = variables[term];
      coefficient[entry] = row.coefficients[term];
    }
    this.positive[this.count] = row.positive;
    this.negative[this.count] = row.negative;
    this.constant[this.count] = row.strict ? row.constant - MARGIN : row.constant;
    this.begin[++this.count] = entry;
  }

  /** Whether it found a point that fits all the rows. */
  solve(): boolean {
    this.risen = this.fallen = 0;
    let row = this.lastViolated(this.checked);
    if (row >= 0) this.ownState();
    for (let pivots = 0; row >= 0; pivots++) {
      const leaving = this.chooseLeaving(row);
      // Giving up is safe: a wrong blame fails the check of its multipliers, and the exact method then decides.
      if (leaving < 0 || pivots === MOST_PIVOTS) return this.blame(row);
      this.pivot(row, leaving);
      row = this.lastViolated(0);
    }
    this.checked = this.count;
    return true;
  }

  /** A saved state is copied only when it is about to change, which most branches spare. */
  private ownState(): void {
    const { state, stateSize, saved } = this;
    if (saved[saved.length - 1] !== state) return;
    if (state + 2 * stateSize > this.states.length) {
      const larger = new Float64Array(2 * this.states.length);
      larger.set(this.states);
      this.states = larger;
    }
    this.state += stateSize;
    this.states.copyWithin(this.state, state, this.state);
  }

  /** The latest rows are the likeliest to be violated, and stopping at the first costs few extra pivots. */
  private lastViolated(from: number): number {
    const { count, checked, begin, column, coefficient, constant, states, state } = this;
    const { positive, negative, risen, fallen } = this;
    for (let row = count - 1; row >= from; row--) {
      // A row that held still does, unless one of its variables has moved the wrong way.
      if (row < checked && ((positive[row] & fallen) | (negative[row] & risen)) === 0) continue;
      let slack = constant[row];
      for (let entry = begin[row], end = begin[row + 1]; entry < end; entry++)
        slack += coefficient[entry] * states[state + column[entry]];
      if (slack < -TOLERANCE) return row;
    }
    return -1;
  }

  private chooseLeaving(row: number): number {
    const { variables, begin, column, coefficient, states, rate, rated } = this;
    const prices = this.state + variables;
    for (let tight = 0; tight < variables; tight++) rate[tight] = 0;
    for (let entry = begin[row], end = begin[row + 1]; entry < end; entry++) {
      const factor = coefficient[entry];
      const slopes = prices + (2 + column[entry]) * variables;
      for (let tight = 0; tight < variables; tight++) rate[tight] += factor * states[slopes + tight];
    }
    let leaving = -1;
    let count = 0;
    for (let tight = 0; tight < variables; tight++) {
      const sum = rate[tight];
      if (Math.abs(sum) < 1e-12) continue;
      rated[count++] = tight;
      // Of the edges that help the row, the cheapest for its help leaves, so that no price turns negative.
      if (sum > LEAST_PIVOT && (leaving < 0 || states[prices + tight] * rate[leaving] < states[prices + leaving] * sum))
        leaving = tight;
    }
    this.ratedCount = count;
    return leaving;
  }

  private pivot(row: number, leaving: number): void {
    const { variables, begin, column, coefficient, states, state, rate, rated, ratedCount } = this;
    const prices = state + variables;
    const inverse = 1 / rate[leaving];
    let slack = this.constant[row];
    for (let entry = begin[row], end = begin[row + 1]; entry < end; entry++)
      slack += coefficient[entry] * states[state + column[entry]];
    for (let variable = 0, slopes = state + 3 * variables; variable < variables; variable++, slopes += variables) {
      const slope = states[slopes + leaving] * inverse;
      if (Math.abs(slope) < 1e-13) continue;
      states[state + variable] -= slack * slope;
      if (slope > 0) this.risen |= 1 << variable;
      else this.fallen |= 1 << variable;
      for (let index = 0; index < ratedCount; index++) states[slopes + rated[index]] -= rate[rated[index]] * slope;
      states[slopes + leaving] = slope;
    }
    const price = states[prices + leaving] * inverse;
    for (let index = 0; index < ratedCount; index++)
      states[prices + rated[index]] = Math.max(0, states[prices + rated[index]] - rate[rated[index]] * price);
    states[prices + leaving] = price;
    states[state + 2 * variables + leaving] = row;
  }

  /** No edge helps the violated row, so it is opposed by the tight rows along whose edges it falls. */
  private blame(row: number): false {
    const { variables, rate, suspects, multipliers, states, state } = this;
    this.checked = 0;
    let count = row < variables ? 0 : 1;
    suspects[0] = row - variables;
    multipliers[0] = 1;
    for (let tight = 0; tight < variables; tight++) {
      const opposed = states[state + 2 * variables + tight] | 0;
      // The checker takes `x ≥ 0` for granted.
      if (rate[tight] > -LEAST_PIVOT || opposed < variables) continue;
      suspects[count] = opposed - variables;
      multipliers[count++] = -rate[tight];
    }
    this.suspectCount = count;
    return false;
  }
}
