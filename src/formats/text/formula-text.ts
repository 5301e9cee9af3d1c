import { abs } from '../../core/numbers/integers.js';
import type { Condition } from '../../engines/explain/conditions.js';
import type { Fraction } from '../../engines/explain/fraction.js';
import { Polynomial, type Term } from '../../engines/explain/polynomial.js';
import type { Notation } from './notation.js';

const LONGEST_STACKED = 120;

/** How a format spells rational functions. */
export interface Algebra {
  names: readonly string[];
  times: string;
  power(base: string, exponent: number): string;
  /** `bracketed` tells, for the top and the bottom, whether a slash would need brackets around it. */
  over(top: string, bottom: string, bracketed: [boolean, boolean]): string;
  relation: Record<'<' | '<=' | '>' | '>=', string>;
}

/** Whole numbers, the parameters' own names, `+ - * / ^` and brackets, so that a program can read it. */
export function plainAlgebra(names: readonly string[]): Algebra {
  const part = (text: string, isBracketed: boolean): string => (isBracketed ? `(${text})` : text);
  return {
    names,
    times: '*',
    power: (base, exponent) => `${base}^${exponent}`,
    over: (top, bottom, bracketed) => `${part(top, bracketed[0])}/${part(bottom, bracketed[1])}`,
    relation: { '<': ' < ', '<=': ' <= ', '>': ' > ', '>=': ' >= ' },
  };
}

export function algebraOf(notation: Notation, names: readonly string[]): Algebra {
  const plain = { ...plainAlgebra(names.map(notation.parameter)), relation: notation.relation };
  if (!notation.algebra) return { ...plain, times: notation.times };
  const { times, power, stacked } = notation.algebra;
  return {
    ...plain,
    times,
    power,
    // A line can break inside brackets, but not inside a stacked fraction.
    over: (top, bottom, bracketed) =>
      top.length + bottom.length > LONGEST_STACKED ? plain.over(top, bottom, bracketed) : stacked(top, bottom),
  };
}

export function spellPolynomial({ names, times, power }: Algebra, { terms }: Polynomial): string {
  const degree = ({ powers }: Term): number => powers.reduce((sum, exponent) => sum + exponent, 0);
  const spelled = terms
    .toSorted((a, b) => Number(a.coefficient < 0n) - Number(b.coefficient < 0n) || degree(a) - degree(b))
    .map(({ powers, coefficient }, index) => {
      const factors = powers.flatMap((exponent, place) =>
        exponent === 0 ? [] : exponent === 1 ? names[place] : power(names[place], exponent),
      );
      const product = [...(abs(coefficient) === 1n && factors.length ? [] : [abs(coefficient)]), ...factors].join(
        times,
      );
      return (coefficient < 0n ? (index ? ' - ' : '-') : index ? ' + ' : '') + product;
    });
  return spelled.join('') || '0';
}

export function spellFraction(algebra: Algebra, { top, bottom }: Fraction): string {
  const [above, below] = [top, bottom].map((part) => spellPolynomial(algebra, part));
  return below === '1' ? above : algebra.over(above, below, [top.terms.length > 1, !bottom.isConstant]);
}

/** With positive terms alone on each side, and the parameters on the left where one side has none. */
export function spellCondition(algebra: Algebra, { polynomial, strict }: Condition): string {
  const side = (isPositive: boolean): Polynomial =>
    Polynomial.of(polynomial.terms.filter(({ coefficient }) => coefficient > 0n === isPositive));
  const [more, less] = [side(true), side(false).neg()];
  const [larger, smaller] = [more, less].map((part) => spellPolynomial(algebra, part));
  return less.isConstant
    ? larger + algebra.relation[strict ? '>' : '>='] + smaller
    : smaller + algebra.relation[strict ? '<' : '<='] + larger;
}
