import type { Arithmetic } from '../numbers/arithmetic.js';
import { type Easing, eased, floatArithmetic, NO_EASING } from '../numbers/floats.js';
import { Rows, STRICT, WEAK } from './rows.js';
import { NOT_LINEAR, TOO_LONG } from './untraceable.js';

const MOST_CELLS = 1 << 22;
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
  work = 0;
  /** For each form: its value, its constant term, whether it varies, and one coefficient for each variable. */
  private cells = new Float64Array(1 << 14);
  private width = 3;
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
  reset(variables: number, params: readonly number[], deciding: readonly number[]): void {
    this.width = variables + 3;
    this.used = 0;
    this.of(0);
    this.of(1);
    for (let index = 0; index < params.length; index++) {
      const form = this.of(params[index]);
      if (deciding[index] !== params[index]) this.cells[this.at(form)] = deciding[index];
    }
  }

  /** The handle of a parameter, after any `reset`. */
  param(index: number): number {
    return FIRST_HANDLE + 2 + index;
  }

  variable(index: number, value: number): number {
    const form = this.of(0);
    const at = this.at(form);
    this.cells[at] = value;
    this.cells[at + 2] = this.cells[at + 3 + index] = 1;
    return form;
  }

  value(form: number): number {
    return this.cells[this.at(form)];
  }

  coefficient(form: number, variable: number): number {
    return this.cells[this.at(form) + 3 + variable];
  }

  of(constant: number | string): number {
    if (typeof constant === 'number' && constant >= FIRST_HANDLE && constant < FIRST_HANDLE + this.used)
      return constant;
    const form = this.allocate();
    const { cells, width } = this;
    for (let cell = this.at(form) + 2, end = this.at(form) + width; cell < end; cell++) cells[cell] = 0;
    const value = floatArithmetic.of(constant);
    cells[this.at(form)] = eased(value, this.deciding);
    cells[this.at(form) + 1] = eased(value, this.recorded);
    this.constants?.add(value);
    return form;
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

  private at(form: number): number {
    return (form - FIRST_HANDLE) * this.width;
  }

  private varies(form: number): boolean {
    return this.cells[this.at(form) + 2] !== 0;
  }

  private allocate(): number {
    this.work += this.width;
    if ((this.used + 1) * this.width > this.cells.length) {
      if (this.cells.length >= MOST_CELLS) throw TOO_LONG;
      const larger = new Float64Array(2 * this.cells.length);
      larger.set(this.cells);
      this.cells = larger;
    }
    return FIRST_HANDLE + this.used++;
  }

  /** Multiplies or divides a form by one that does not vary. */
  private scaled(form: number, by: number, power: 1 | -1): number {
    const factor = this.cells[this.at(by) + 1];
    const product = this.combine(this.zero, form, power === 1 ? factor : 1 / factor);
    this.cells[this.at(product)] = power === 1 ? this.value(form) * this.value(by) : this.value(form) / this.value(by);
    return product;
  }

  /** `a + factor · b` */
  private combine(a: number, b: number, factor: number): number {
    const form = this.allocate();
    const { cells, width } = this;
    const to = this.at(form);
    const first = this.at(a);
    const second = this.at(b);
    for (let cell = 0; cell < width; cell++) cells[to + cell] = cells[first + cell] + factor * cells[second + cell];
    cells[this.at(form) + 2] = this.varies(a) || this.varies(b) ? 1 : 0;
    return form;
  }

  private record(larger: number, smaller: number, strict: boolean): void {
    const { cells, width, rows } = this;
    if (rows.count > 50_000) throw TOO_LONG;
    const high = this.at(larger);
    const low = this.at(smaller);
    const constant = cells[high + 1] - cells[low + 1];
    let canFail = constant < 0;
    for (let cell = 3; cell < width; cell++) {
      const coefficient = cells[high + cell] - cells[low + cell];
      if (Math.abs(coefficient) > 1e-13) rows.term(cell - 3, coefficient);
      if (coefficient < -1e-13) canFail = true;
    }
    // No variable is negative, so a weak row without a negative number always holds.
    if (canFail || strict) rows.close(constant, strict ? STRICT : WEAK);
    else rows.truncate(rows.count);
    this.work += width;
  }
}
