import type { Arithmetic } from '../numbers/arithmetic.js';
import { type Easing, eased, floatArithmetic, NO_EASING } from '../numbers/floats.js';
import { doubled, Rows, STRICT, WEAK } from './rows.js';
import { NOT_LINEAR, TOO_LONG } from './untraceable.js';

const MOST_TERMS = 1 << 22;
const WORK_PER_FORM = 8;
const WORK_PER_TERM = 3;
/** Handles are small integers that no policy would write, so `of` can tell them from constants. */
const FIRST_HANDLE = -(1 << 29);

/**
 * An arithmetic whose numbers are handles of linear forms in the releases and sizes. Each comparison is answered
 * at the current instance and recorded as a row.
 */
export class FloatTracer implements Arithmetic<number> {
  readonly zero = FIRST_HANDLE;
  readonly one = FIRST_HANDLE + 1;
  readonly rows = new Rows();
  /** Since the last `reset`. */
  work = 0;
  operations = 0;
  /** For each form, its value and its constant term. */
  private values: Float64Array = new Float64Array(1 << 10);
  private offsets: Float64Array = new Float64Array(1 << 10);
  /** Form `f` has the terms `begin[f] .. begin[f + 1] - 1`, by ascending variable. Most have two or three. */
  private begin: Int32Array = new Int32Array(1 << 11);
  private variables: Int32Array = new Int32Array(1 << 12);
  private coefficients: Float64Array = new Float64Array(1 << 12);
  private used = 0;

  /** A constant is recorded with one value, and comparisons may be answered as if it had another. */
  recorded: Easing = NO_EASING;
  deciding: Easing = NO_EASING;
  /** If set, it collects the constants. */
  constants: Set<number> | undefined = undefined;

  /**
   * Forgets all forms. Comparisons are answered as if they had the
   * values `deciding`, but recorded with their true ones, which carries a run over from other parameters.
   */
  reset(names: readonly string[], params: readonly number[], deciding: readonly number[]): void {
    this.used = this.work = this.operations = 0;
    this.of(0);
    this.of(1);
    for (let index = 0; index < params.length; index++) {
      const form = this.of(0) - FIRST_HANDLE;
      this.values[form] = eased(deciding[index], this.deciding, names[index]);
      this.offsets[form] = eased(params[index], this.recorded, names[index]);
    }
  }

  /** The handle of a parameter, after any `reset`. */
  param(index: number): number {
    return FIRST_HANDLE + 2 + index;
  }

  variable(index: number, value: number): number {
    const at = this.reserve(1);
    this.variables[at] = index;
    this.coefficients[at] = 1;
    this.values[this.used] = value;
    this.offsets[this.used] = 0;
    return this.close(at + 1);
  }

  value(form: number): number {
    return this.values[form - FIRST_HANDLE];
  }

  /** Adds the form's coefficients to `sum`, which has a place for each variable. */
  addTo(sum: Float64Array, form: number): void {
    const { begin, variables, coefficients } = this;
    for (let term = begin[form - FIRST_HANDLE]; term < begin[form - FIRST_HANDLE + 1]; term++)
      sum[variables[term]] += coefficients[term];
  }

  of(constant: number | string): number {
    if (typeof constant === 'number' && constant >= FIRST_HANDLE && constant < FIRST_HANDLE + this.used)
      return constant;
    const at = this.reserve(0);
    const value = floatArithmetic.of(constant);
    this.values[this.used] = eased(value, this.deciding);
    this.offsets[this.used] = eased(value, this.recorded);
    this.constants?.add(value);
    return this.close(at);
  }

  add(a: number, b: number): number {
    return this.combine(a, b, 1);
  }
  sub(a: number, b: number): number {
    return this.combine(a, b, -1);
  }
  mul(a: number, b: number): number {
    if (!this.varies(a)) return this.scaled(b, a, 1);
    if (!this.varies(b)) return this.scaled(a, b, 1);
    throw NOT_LINEAR;
  }
  div(a: number, b: number): number {
    if (this.varies(b)) throw NOT_LINEAR;
    return this.scaled(a, b, -1);
  }
  lt(a: number, b: number): boolean {
    const holds = floatArithmetic.lt(this.value(a), this.value(b));
    if (holds) this.record(b, a, true);
    else this.record(a, b, false);
    return holds;
  }
  le(a: number, b: number): boolean {
    return !this.lt(b, a);
  }
  gt(a: number, b: number): boolean {
    return this.lt(b, a);
  }
  ge(a: number, b: number): boolean {
    return !this.lt(a, b);
  }
  eq(a: number, b: number): boolean {
    return !this.lt(a, b) && !this.lt(b, a);
  }
  min(a: number, b: number): number {
    return this.lt(b, a) ? b : a;
  }
  max(a: number, b: number): number {
    return this.lt(a, b) ? b : a;
  }

  /** Records that `larger` is not below `smaller`, or with `strict` that it is above. */
  record(larger: number, smaller: number, strict: boolean): void {
    const { rows } = this;
    if (rows.count > 50_000) throw TOO_LONG;
    const end = this.merge(larger, smaller, -1);
    const { variables, coefficients } = this;
    const constant = this.offsets[this.used];
    let canFail = constant < 0;
    for (let term = this.begin[this.used]; term < end; term++) {
      rows.term(variables[term], coefficients[term]);
      if (coefficients[term] < 0) canFail = true;
    }
    // No variable is negative, so a weak row without a negative number always holds.
    if (canFail || strict) rows.close(constant, strict ? STRICT : WEAK);
    else rows.truncate(rows.count);
  }

  private varies(form: number): boolean {
    return this.begin[form - FIRST_HANDLE + 1] > this.begin[form - FIRST_HANDLE];
  }

  /** Makes room for one more form with so many terms, and returns the place of its first. */
  private reserve(terms: number): number {
    const at = this.begin[this.used];
    this.operations++;
    this.work += WORK_PER_FORM + WORK_PER_TERM * terms;
    if (at + terms > this.variables.length || this.used === this.values.length) this.grow();
    return at;
  }

  private grow(): void {
    if (this.variables.length >= MOST_TERMS) throw TOO_LONG;
    this.values = doubled(this.values, Float64Array);
    this.offsets = doubled(this.offsets, Float64Array);
    this.begin = doubled(this.begin, Int32Array);
    this.variables = doubled(this.variables, Int32Array);
    this.coefficients = doubled(this.coefficients, Float64Array);
  }

  private close(end: number): number {
    this.begin[++this.used] = end;
    return FIRST_HANDLE + this.used - 1;
  }

  /** Multiplies or divides a form by one that does not vary. */
  private scaled(form: number, by: number, power: 1 | -1): number {
    const factor = this.offsets[by - FIRST_HANDLE];
    const end = this.merge(this.zero, form, power === 1 ? factor : 1 / factor);
    this.values[this.used] = power === 1 ? this.value(form) * this.value(by) : this.value(form) / this.value(by);
    return this.close(end);
  }

  private combine(a: number, b: number, factor: number): number {
    return this.close(this.merge(a, b, factor));
  }

  /** Writes `a + factor · b` as the next form without closing it, and returns the end of its terms. */
  private merge(a: number, b: number, factor: number): number {
    const first = a - FIRST_HANDLE;
    const second = b - FIRST_HANDLE;
    let left = this.begin[first];
    let right = this.begin[second];
    const leftEnd = this.begin[first + 1];
    const rightEnd = this.begin[second + 1];
    let end = this.reserve(leftEnd - left + rightEnd - right);
    const { variables, coefficients, values, offsets, used } = this;
    values[used] = values[first] + factor * values[second];
    offsets[used] = offsets[first] + factor * offsets[second];
    while (left < leftEnd || right < rightEnd) {
      const isLeft = right === rightEnd || (left < leftEnd && variables[left] <= variables[right]);
      const variable = variables[isLeft ? left : right];
      let coefficient = isLeft ? coefficients[left++] : 0;
      if (right < rightEnd && variables[right] === variable) coefficient += factor * coefficients[right++];
      variables[end] = variable;
      coefficients[end] = coefficient;
      if (Math.abs(coefficient) > 1e-13) end++;
    }
    return end;
  }
}
