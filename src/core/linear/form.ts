import { Exact } from '../numbers/exact.js';

/** `Σ coefficient · x[variable] + constant`, with no zero coefficient. */
export interface Linear {
  readonly terms: ReadonlyMap<number, Exact>;
  readonly constant: Exact;
}

/** `linear > 0` if strict, and `linear ≥ 0` otherwise. */
export interface Constraint {
  readonly linear: Linear;
  readonly strict: boolean;
}

export function constantOf(constant: Exact): Linear {
  return { terms: new Map(), constant };
}

export function variableOf(variable: number): Linear {
  return { terms: new Map([[variable, Exact.ONE]]), constant: Exact.ZERO };
}

export function addMultiple(a: Linear, factor: Exact, b: Linear): Linear {
  const terms = new Map(a.terms);
  for (const [variable, coefficient] of b.terms) {
    const sum = (terms.get(variable) ?? Exact.ZERO).add(factor.mul(coefficient));
    if (sum.isZero) terms.delete(variable);
    else terms.set(variable, sum);
  }
  return { terms, constant: a.constant.add(factor.mul(b.constant)) };
}

const MINUS_ONE = Exact.of(-1);

export function difference(a: Linear, b: Linear): Linear {
  return addMultiple(a, MINUS_ONE, b);
}

export function slopeAlong({ terms }: Linear, direction: readonly Exact[]): Exact {
  let sum = Exact.ZERO;
  for (const [variable, coefficient] of terms) sum = sum.add(coefficient.mul(direction[variable]));
  return sum;
}

export function valueAt(linear: Linear, point: readonly Exact[]): Exact {
  return slopeAlong(linear, point).add(linear.constant);
}

/** `linear = 0`, as two constraints. */
export function equation(linear: Linear): Constraint[] {
  return [linear, difference(constantOf(Exact.ZERO), linear)].map((side) => ({ linear: side, strict: false }));
}
