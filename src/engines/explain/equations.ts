import { addMultiple, type Linear } from '../../core/linear/form.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import type { Exact } from '../../core/numbers/exact.js';
import type { ParametricForm } from './parametric-run.js';
import { Polynomial } from './polynomial.js';

/** Of the denominator that the jobs share. Each release and size has about as many again. */
const MOST_TERMS = 100;

/** Rational functions over one denominator. */
export interface Shared {
  tops: Polynomial[];
  bottom: Polynomial;
}

export function shared(form: ParametricForm): Shared {
  const bottom = form.reduce((common, entry) => (entry.isZero ? common : common.lcm(entry.bottom)), Polynomial.ONE);
  return { tops: form.map((entry) => (entry.isZero ? entry.top : entry.top.mul(bottom.div(entry.bottom)))), bottom };
}

export function linearAt(form: ParametricForm, params: readonly Exact[]): Linear {
  const values = form
    .slice(0, -1)
    .flatMap((entry, place): [number, Exact][] => (entry.isZero ? [] : [[place, entry.valueAt(params)]]));
  return {
    terms: new Map(values.filter(([, value]) => !value.isZero)),
    constant: form[form.length - 1].valueAt(params),
  };
}

/** The point that is fixed by the first equations that are independent at these parameters. */
export function solved(equations: readonly ParametricForm[], params: readonly Exact[]): Shared {
  const pivots = new Map<number, Linear>();
  const independent = equations.filter((equation) => {
    if (pivots.size === equation.length - 1) return false;
    let rest = linearAt(equation, params);
    for (const [place, pivot] of pivots) {
      const entry = rest.terms.get(place);
      if (entry) rest = addMultiple(rest, entry.div(pivot.terms.get(place) as Exact).neg(), pivot);
    }
    const [place] = rest.terms.keys();
    return place !== undefined && pivots.set(place, rest);
  });
  return eliminated(independent.map((equation) => shared(equation).tops));
}

/** Bareiss's elimination, in which every division is exact. So nothing has to be cancelled until the end. */
function eliminated(equations: Polynomial[][]): Shared {
  const variables = equations.length;
  const steps: { row: Polynomial[]; place: number }[] = [];
  let bottom = Polynomial.ONE;
  for (let open = equations; open.length > 0; ) {
    const { row, place } = simplestPivot(open, variables);
    const [pivot, before] = [row[place], bottom];
    if (pivot.terms.length > MOST_TERMS)
      throw new Untraceable(
        `it would be too long to print, with over ${MOST_TERMS} terms in each number; simplify it first`,
      );
    open = open
      .filter((other) => other !== row)
      .map((other) =>
        other.map((entry, column) =>
          entry.isZero && (row[column].isZero || other[place].isZero)
            ? entry
            : entry.mul(pivot).sub(row[column].mul(other[place])).div(before),
        ),
      );
    steps.push({ row, place });
    bottom = pivot;
  }
  const tops = new Array<Polynomial>(variables).fill(Polynomial.ZERO);
  for (const { row, place } of steps.reverse()) tops[place] = topAt(row, { tops, bottom }).neg().div(row[place]);
  const common = tops.reduce((divisor, top) => divisor.gcd(top), bottom);
  return { tops: tops.map((top) => top.div(common)), bottom: bottom.div(common) };
}

/** The shortest entry of the shortest row, which keeps the other rows short for longest. */
function simplestPivot(rows: readonly Polynomial[][], variables: number): { row: Polynomial[]; place: number } {
  const lengthOf = ({ terms, isConstant }: Polynomial): number => terms.length * (isConstant ? 1 : 10);
  const total = (row: readonly Polynomial[]): number => row.reduce((sum, entry) => sum + lengthOf(entry), 0);
  const row = rows.reduce((best, other) => (total(other) < total(best) ? other : best));
  const places = [...row.keys()].filter((place) => place < variables && !row[place].isZero);
  return { row, place: places.reduce((best, other) => (lengthOf(row[other]) < lengthOf(row[best]) ? other : best)) };
}

/** A linear form at a point, times the point's denominator. */
export function topAt(row: readonly Polynomial[], { tops, bottom }: Shared): Polynomial {
  return Polynomial.of([...tops, bottom].flatMap((top, place) => top.mul(row[place]).terms));
}
