import type { Arithmetic } from '../numbers/arithmetic.js';
import { floatArithmetic } from '../numbers/floats.js';
import { Rows, STRICT, WEAK } from './rows.js';
import { NOT_LINEAR, TOO_LONG } from './untraceable.js';

const MOST_CELLS = 1 << 22;

/**
 * An arithmetic whose numbers are handles of linear forms in the releases and sizes. Each comparison is answered
 * at the current instance and recorded as a row.
 */
export class FloatTracer implements Arithmetic<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly rows = new Rows();
  work = 0;
  /** For each form: its value, its constant term, whether it varies, and one coefficient for each variable. */
  private cells = new Float64Array(1 << 14);
  private width = 3;
  private used = 0;

  /**
   * Forgets all forms. The constants get the handles 2, 3, and so on. Comparisons are answered as if they had the
   * values `deciding`, but recorded with their true ones, which carries a run over from other parameters.
   */
  reset(variables: number, constants: readonly number[], deciding: readonly number[]): void {
    this.width = variables + 3;
    this.used = 0;
    this.of(0);
    this.of(1);
    for (const [index, constant] of constants.entries()) {
      const form = this.of(constant);
      this.cells[form * this.width] = deciding[index];
    }
  }

  variable(index: number, value: number): number {
    const form = this.of(0);
    const at = form * this.width;
    this.cells[at] = value;
    this.cells[at + 2] = this.cells[at + 3 + index] = 1;
    return form;
  }

  value(form: number): number {
    return this.cells[form * this.width];
  }

  coefficient(form: number, variable: number): number {
    return this.cells[form * this.width + 3 + variable];
  }

  of(constant: number | string): number {
    const form = this.allocate();
    const { cells, width } = this;
    for (let cell = form * width + 2; cell < (form + 1) * width; cell++) cells[cell] = 0;
    cells[form * width] = cells[form * width + 1] = floatArithmetic.of(constant);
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

  private varies(form: number): boolean {
    return this.cells[form * this.width + 2] !== 0;
  }

  private allocate(): number {
    this.work += this.width;
    if ((this.used + 1) * this.width > this.cells.length) {
      if (this.cells.length >= MOST_CELLS) throw TOO_LONG;
      const larger = new Float64Array(2 * this.cells.length);
      larger.set(this.cells);
      this.cells = larger;
    }
    return this.used++;
  }

  /** Multiplies or divides a form by one that does not vary. */
  private scaled(form: number, by: number, power: 1 | -1): number {
    const factor = this.cells[by * this.width + 1];
    const product = this.combine(this.zero, form, power === 1 ? factor : 1 / factor);
    this.cells[product * this.width] =
      power === 1 ? this.value(form) * this.value(by) : this.value(form) / this.value(by);
    return product;
  }

  /** `a + factor · b` */
  private combine(a: number, b: number, factor: number): number {
    const form = this.allocate();
    const { cells, width } = this;
    for (let cell = 0; cell < width; cell++)
      cells[form * width + cell] = cells[a * width + cell] + factor * cells[b * width + cell];
    cells[form * width + 2] = this.varies(a) || this.varies(b) ? 1 : 0;
    return form;
  }

  private record(larger: number, smaller: number, strict: boolean): void {
    const { cells, width, rows } = this;
    if (rows.count > 50_000) throw TOO_LONG;
    for (let cell = 3; cell < width; cell++) {
      const coefficient = cells[larger * width + cell] - cells[smaller * width + cell];
      if (Math.abs(coefficient) > 1e-13) rows.term(cell - 3, coefficient);
    }
    rows.close(cells[larger * width + 1] - cells[smaller * width + 1], strict ? STRICT : WEAK);
    this.work += width;
  }
}
