import { NOT_LINEAR } from '../../core/linear/untraceable.js';
import { parseExact } from '../../core/numbers/parse.js';
import type { Form } from './forms.js';
import type { Chooser } from './lazy-shop.js';
import type { Value, Values } from './values.js';

/** Sums of extremes multiply their terms, so beyond this many it is cheaper to ask. */
const MOST_TERMS = 200;

/** Whoever says which of some values is the least, or the greatest. */
export interface Oracle {
  ask(values: readonly Value[], isForLeast: boolean): number;
  /** Throws, and remembers it, since a policy may catch what is thrown at it. */
  fail(error: unknown): never;
}

/** An arithmetic on unknown numbers, which turns each comparison into a question. */
export class AskingArithmetic implements Chooser<Value> {
  readonly zero: Form;
  readonly one: Form;
  private readonly constants = new Map<number | string, Form>();

  constructor(
    private readonly values: Values,
    private readonly oracle: Oracle,
  ) {
    this.zero = values.forms.zero;
    this.one = values.forms.one;
  }

  least(values: readonly Value[]): number {
    return values.length === 1 ? 0 : this.oracle.ask(values, true);
  }
  greatest(values: readonly Value[]): number {
    return values.length === 1 ? 0 : this.oracle.ask(values, false);
  }
  evaluated(value: Value): Form {
    if (value.isLinear) return value;
    return this.evaluated(this.le(value.left, value.right) === value.isMax ? value.right : value.left);
  }

  of(constant: number | string): Form {
    const form = this.constants.get(constant) ?? this.values.forms.constant(parseExact(constant));
    this.constants.set(constant, form);
    return form;
  }
  add(a: Value, b: Value): Value {
    return this.values.sum(this.beside(a, b), b);
  }
  sub(a: Value, b: Value): Value {
    return this.values.difference(this.beside(a, b), b);
  }
  mul(a: Value, b: Value): Value {
    if (a.isLinear && a.isConstant) return this.values.multiple(a, b);
    if (b.isLinear && b.isConstant) return this.values.multiple(b, a);
    return a.isLinear && b.isLinear ? this.oracle.fail(NOT_LINEAR) : this.mul(this.evaluated(a), this.evaluated(b));
  }
  div(a: Value, b: Value): Value {
    const divisor = this.evaluated(b);
    return divisor.isConstant ? this.values.multiple(divisor.inverse(), a) : this.oracle.fail(NOT_LINEAR);
  }
  min(a: Value, b: Value): Value {
    return this.values.extreme(false, this.beside(a, b), b);
  }
  max(a: Value, b: Value): Value {
    return this.values.extreme(true, this.beside(a, b), b);
  }
  le(a: Value, b: Value): boolean {
    return this.oracle.ask([this.beside(a, b), b], true) === 0;
  }
  lt(a: Value, b: Value): boolean {
    return !this.le(b, a);
  }
  gt(a: Value, b: Value): boolean {
    return !this.le(a, b);
  }
  ge(a: Value, b: Value): boolean {
    return this.le(b, a);
  }
  eq(a: Value, b: Value): boolean {
    return this.le(a, b) && this.le(b, a);
  }

  private beside(a: Value, b: Value): Value {
    return a.terms * b.terms > MOST_TERMS ? this.evaluated(a) : a;
  }
}
