import { numbersOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import { abs } from '../../core/numbers/integers.js';
import type { Condition } from '../../engines/explain/conditions.js';
import type { Formula } from '../../engines/explain/formula.js';
import type { Fraction } from '../../engines/explain/fraction.js';
import { Polynomial, type Term } from '../../engines/explain/polynomial.js';
import type { JobGroup } from '../paper/exposition.js';
import { jobRuns, type Notation, spellAffine, TEX } from './notation.js';

const LONGEST_STACKED = 120;
const MOST_REPEATED_TERMS = 2;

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
    ...{ names, times: '*', power: (base, exponent) => `${base}^${exponent}` },
    over: (top, bottom, bracketed) => `${part(top, bracketed[0])}/${part(bottom, bracketed[1])}`,
    relation: { '<': ' < ', '<=': ' <= ', '>': ' > ', '>=': ' >= ' },
  };
}

export function algebraOf(notation: Notation, names: readonly string[]): Algebra {
  const plain = { ...plainAlgebra(names.map(notation.parameter)), relation: notation.relation };
  if (notation !== TEX) return { ...plain, times: notation.times };
  return {
    ...plain,
    times: ' ',
    power: (base, exponent) => `${base}^{${exponent}}`,
    // A line can break inside brackets, but not inside a stacked fraction.
    over: (top, bottom, bracketed) =>
      top.length + bottom.length > LONGEST_STACKED ? plain.over(top, bottom, bracketed) : `\\frac{${top}}{${bottom}}`,
  };
}

function spellPolynomial({ names, times, power }: Algebra, { terms }: Polynomial): string {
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

/** The jobs' common denominator, if it is too long to repeat in every cell. */
function longDenominator({ jobs }: Formula): Polynomial | undefined {
  const common = numbersOf(jobs).reduce(
    (lcm, { base }) => lcm.mul(base.bottom.div(lcm.gcd(base.bottom))),
    Polynomial.ONE,
  );
  return common.terms.length > MOST_REPEATED_TERMS ? common : undefined;
}

/** What D stands for in `formulaGroups`, if they use it. */
export function denominatorText(notation: Notation, formula: Formula): string {
  const common = longDenominator(formula);
  return common ? ` Here ${notation.math(`D = ${spellPolynomial(algebraOf(notation, formula.names), common)}`)}.` : '';
}

export function formulaGroups(notation: Notation, formula: Formula): JobGroup[] {
  const { names, jobs } = formula;
  const algebra = algebraOf(notation, names);
  const common = longDenominator(formula);
  const spellBase = (base: Fraction): string => {
    if (!common || base.bottom.isConstant) return spellFraction(algebra, base);
    const top = base.top.mul(common.div(base.bottom));
    return algebra.over(spellPolynomial(algebra, top), 'D', [top.terms.length > 1, false]);
  };
  const spell = ({ base, slope }: { base: Fraction; slope: Exact }): string => {
    const small = spellAffine(notation, { base: '0', slope: String(slope.max(slope.neg())) });
    if (base.isZero || slope.isZero) return notation.math(base.isZero ? small : spellBase(base));
    return notation.math(`${spellBase(base)} ${slope.sign() > 0 ? '+' : '-'} ${small}`);
  };
  const groups: { release: string; size: string; members: number[] }[] = [];
  for (const [job, numbers] of jobs.entries()) {
    const [release, size, last] = [spell(numbers.release), spell(numbers.size), groups.at(-1)];
    if (last?.release === release && last.size === size) last.members.push(job);
    else groups.push({ release, size, members: [job] });
  }
  return groups.map(({ members, ...group }) => ({
    ...group,
    jobs: notation.math(jobRuns(notation, members).join(', ')),
    count: members.length,
  }));
}
