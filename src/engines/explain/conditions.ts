import type { Constraint } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';
import { decideExactly } from '../prover/exact-decision.js';
import { Polynomial } from './polynomial.js';

/** Finding redundant conditions only tidies the answer, so it gets a bounded effort. */
const MOST_PARTS = 120;
/** Conditions with more terms than this in all give way to a box in which they hold. */
const MOST_TERMS = 400;

/** `polynomial > 0` if strict, and `polynomial ≥ 0` otherwise. */
export interface Condition {
  polynomial: Polynomial;
  strict: boolean;
}

export function holdsAt({ polynomial, strict }: Condition, point: readonly Exact[]): boolean {
  return polynomial.valueAt(point).sign() >= Number(strict);
}

/** Polynomials with no factor in common or repeated, whose products give all those given, up to constants. */
function commonFactors(polynomials: readonly Polynomial[], variables: number): Polynomial[] {
  const factors: Polynomial[] = [];
  for (const open = [...polynomials]; open.length > 0; ) {
    const next = open.pop() as Polynomial;
    if (next.isConstant) continue;
    const probes = [
      ...factors,
      ...Array.from({ length: variables }, (_, index) => [Polynomial.variable(index), next.derivative(index)]).flat(),
    ];
    const primitive = next.div(next.content);
    const shared = probes.map((probe) => primitive.gcd(probe));
    const known = shared.slice(0, factors.length).findIndex((common) => !common.isConstant);
    const proper = shared.find((common) => !common.isConstant && !primitive.div(common).isConstant);
    if (known >= 0 && !factors[known].div(shared[known]).isConstant)
      open.push(factors.splice(known, 1)[0].div(shared[known]), shared[known], primitive);
    else if (proper) open.push(proper, primitive.div(proper));
    else if (known < 0) factors.push(primitive);
  }
  return factors;
}

/**
 * Conditions that hold at `point` and imply all those given, which must hold there too. Each factor is held to the sign
 * that it has at the point, and a condition that follows from the others, or from `known`, is left out.
 */
export function simplified(
  all: readonly Condition[],
  known: readonly Condition[],
  point: readonly Exact[],
): Condition[] {
  const given =
    all.reduce((sum, { polynomial }) => sum + polynomial.terms.length, 0) > MOST_TERMS ? boxed(all, point) : all;
  const factors = commonFactors(
    given.map(({ polynomial }) => polynomial),
    point.length,
  )
    .filter((factor) => !factor.valueAt(point).isZero)
    .map((factor) => (factor.valueAt(point).sign() > 0 ? factor : factor.neg()));
  const found = new Map<string, Condition>();
  const note = (polynomial: Polynomial, strict: boolean): void => {
    found.set(polynomial.key, { polynomial, strict: strict || (found.get(polynomial.key)?.strict ?? false) });
  };
  for (const { polynomial, strict } of given.filter(({ polynomial }) => !polynomial.isConstant)) {
    let rest = polynomial.div(polynomial.content);
    for (const factor of factors) for (; !rest.gcd(factor).isConstant; rest = rest.div(factor)) note(factor, strict);
    if (!rest.isConstant) note(rest, strict);
  }
  let kept = [...found.values()].sort((a, b) => b.polynomial.key.length - a.polynomial.key.length);
  for (const condition of [...kept]) {
    const others = kept.filter((other) => other !== condition);
    if (follows(condition, [...others, ...known])) kept = others;
  }
  return kept.reverse();
}

/** The conditions that are tight at the point, and a range for each variable within which all the others hold. */
function boxed(conditions: readonly Condition[], point: readonly Exact[]): Condition[] {
  const tight = conditions.filter(({ polynomial }) => polynomial.valueAt(point).isZero);
  const series = conditions
    .filter((condition) => !tight.includes(condition))
    .map(({ polynomial }) => taylorSizes(polynomial, point));
  const holdsWithin = (reach: Exact): boolean =>
    series.every(([value, ...sizes]) =>
      sizes.reduceRight((sum, size) => sum.add(size).mul(reach), Exact.ZERO).lt(value),
    );
  let scale = 10n;
  while (!holdsWithin(Exact.of(10n, scale))) scale *= 10n;
  let steps = 10n;
  while (steps < 100n && holdsWithin(Exact.of(steps + 1n, scale))) steps++;
  const used = point.flatMap((_, variable) =>
    conditions.some(({ polynomial }) => polynomial.degrees[variable] > 0) ? variable : [],
  );
  const ranges = used.flatMap((variable) =>
    [1n, -1n].map((side) => {
      // Rounding inwards gives short numbers, also around an irrational point.
      const limit = point[variable].mul(Exact.of(side * scale)).floor() + steps;
      return Polynomial.constant(limit).sub(Polynomial.variable(variable).mul(Polynomial.constant(side * scale)));
    }),
  );
  return [...tight, ...ranges.map((polynomial) => ({ polynomial, strict: false }))];
}

/** For each order of its Taylor series around the point, the sum of the sizes of the coefficients. */
function taylorSizes(polynomial: Polynomial, point: readonly Exact[], variable = 0): Exact[] {
  if (variable === point.length) {
    const value = polynomial.valueAt(point);
    return [value.max(value.neg())];
  }
  const sizes: Exact[] = [];
  for (let [rest, order, factorial] = [polynomial, 0, 1n]; !rest.isZero; factorial *= BigInt(++order)) {
    for (const [more, size] of taylorSizes(rest, point, variable + 1).entries())
      sizes[order + more] = size.div(Exact.of(factorial)).add(sizes[order + more] ?? Exact.ZERO);
    rest = rest.derivative(variable);
  }
  return sizes;
}

/** Whether it is a sum, with no negative weight, of 1, the premises, and their products with each other. */
function follows({ polynomial, strict }: Condition, premises: readonly Condition[]): boolean {
  const degreeOf = ({ terms }: Polynomial): number =>
    Math.max(0, ...terms.map(({ powers }) => powers.reduce((a, b) => a + b, 0)));
  const degree = Math.max(2, degreeOf(polynomial));
  const parts: (Condition & { last: number })[] = [{ polynomial: Polynomial.ONE, strict: true, last: 0 }];
  for (const part of parts) {
    for (let index = part.last; index < premises.length && parts.length < MOST_PARTS; index++) {
      const product = part.polynomial.mul(premises[index].polynomial);
      if (degreeOf(product) <= degree)
        parts.push({ polynomial: product, strict: part.strict && premises[index].strict, last: index });
    }
  }
  // By Farkas's lemma the weights exist unless some valuation of the monomials fits every part and not the condition.
  const monomials = [
    ...new Set([{ polynomial }, ...parts].flatMap((part) => part.polynomial.terms.map(({ powers }) => String(powers)))),
  ];
  const rowOf = (part: Condition): Constraint => {
    const entries = part.polynomial.terms.flatMap(({ powers, coefficient }): [number, Exact][] => {
      const place = 2 * monomials.indexOf(String(powers));
      return [
        [place, Exact.of(coefficient)],
        [place + 1, Exact.of(-coefficient)],
      ];
    });
    return { linear: { terms: new Map(entries), constant: Exact.ZERO }, strict: part.strict };
  };
  const denial = rowOf({ polynomial: polynomial.neg(), strict: !strict });
  return decideExactly(2 * monomials.length, [denial, ...parts.map(rowOf)]).kind === 'infeasible';
}
