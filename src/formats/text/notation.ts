import type { Affine } from '../../core/findings/finding.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';

/** How a format spells mathematics. */
export interface Notation {
  number(value: Exact): string;
  /** A multiple of ξ, for a positive factor other than 1. */
  timesXi(factor: Exact): string;
  xi: string;
  /** Between the items of a sequence, where a line may break. */
  comma: string;
  /** Jobs are numbered from 1 for people, and from 0 in JSON. */
  job(index: number): string;
  jobRange(first: number, last: number): string;
  /** Sets a formula apart from the words around it. */
  math(formula: string): string;
  relation: Record<'=' | '!=' | '<' | '>' | '<=' | '>=' | '->', string>;
  name(word: string): string;
  /** A letter with a job's number, or any other index, below it. */
  indexed(letter: string, index: number | string): string;
  parameter(name: string): string;
  /** Between factors, and before one that is a number. */
  times: string;
  dot: string;
  /** Between a count and what is counted, as in `2×b`. */
  copies: string;
  /** The deadline of an adversary's move. */
  deadline(move: number | string): string;
  /** For rational functions, where the format has something better than `^` and `/`. */
  algebra?: {
    times: string;
    power(base: string, exponent: number): string;
    stacked(top: string, bottom: string): string;
  };
  /** A user's words, made safe. */
  text(words: string): string;
}

export const GREEK: Readonly<Record<string, string>> = {
  α: 'alpha',
  β: 'beta',
  γ: 'gamma',
  δ: 'delta',
  ε: 'epsilon',
  ζ: 'zeta',
  η: 'eta',
  θ: 'theta',
  ι: 'iota',
  κ: 'kappa',
  λ: 'lambda',
  μ: 'mu',
  ν: 'nu',
  π: 'pi',
  ρ: 'rho',
  σ: 'sigma',
  τ: 'tau',
  υ: 'upsilon',
  φ: 'phi',
  χ: 'chi',
  ψ: 'psi',
  ω: 'omega',
  Γ: 'Gamma',
  Δ: 'Delta',
  Θ: 'Theta',
  Λ: 'Lambda',
  Π: 'Pi',
  Σ: 'Sigma',
  Φ: 'Phi',
  Ψ: 'Psi',
  Ω: 'Omega',
};

export const PLAIN: Notation = {
  number: String,
  timesXi: (factor) => (factor.isRational && factor.denominator === 1n ? `${factor}ξ` : `(${factor})ξ`),
  xi: 'ξ',
  comma: ', ',
  job: (index) => `J${index + 1}`,
  jobRange: (first, last) => `J${first + 1}–J${last + 1}`,
  math: (formula) => formula,
  relation: { '=': ' = ', '!=': ' ≠ ', '>': ' > ', '<': ' < ', '<=': ' ≤ ', '>=': ' ≥ ', '->': ' → ' },
  name: (word) => word,
  indexed: (letter, index) =>
    typeof index === 'number'
      ? letter + String(index + 1).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)])
      : `${letter}(${index})`,
  parameter: (name) => Object.keys(GREEK).find((letter) => GREEK[letter] === name) ?? name,
  times: '·',
  dot: '·',
  copies: '×',
  deadline: (move) => `D${move}`,
  text: (words) => words,
};

export function spellAffine(notation: Notation, affine: Affine): string {
  const [base, slope] = [readBack(affine.base), readBack(affine.slope)];
  if (slope.isZero) return notation.number(base);
  const factor = slope.max(slope.neg());
  const term = factor.eq(Exact.ONE) ? notation.xi : notation.timesXi(factor);
  if (base.isZero) return slope.sign() > 0 ? term : `-${term}`;
  return notation.number(base) + (slope.sign() > 0 ? ' + ' : ' - ') + term;
}

export function xiRange({ math, xi, relation, number }: Notation, xiMax: string): string {
  return math(['0', xi, number(readBack(xiMax))].join(relation['<']));
}

/** Such as `J1–J4` and `J7`, from ascending indices. */
export function jobRuns(notation: Notation, jobs: readonly number[]): string[] {
  const runs: string[] = [];
  for (let first = 0, last = 0; first < jobs.length; first = ++last) {
    while (jobs[last + 1] === jobs[last] + 1) last++;
    if (last - first >= 2) runs.push(notation.jobRange(jobs[first], jobs[last]));
    else runs.push(...jobs.slice(first, last + 1).map(notation.job));
  }
  return runs;
}

export function listed(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : items.join('');
}

export function counted(count: number, noun: string): string {
  // toLocaleString would load the locale's data, which takes a twentieth of a short hunt.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rounds down, so that a decimal never claims more than the ratio that it stands for. */
export function truncated(value: Exact, places: number): string {
  const digits = String(value.mul(Exact.of(10n ** BigInt(places))).floor()).padStart(places + 1, '0');
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The same with no trailing zeros, or with the `ellipsis` if it goes on: `1.25`, or `1.230292…`. */
export function cutDecimal(value: Exact, places: number, ellipsis: string): string {
  const digits = truncated(value, places);
  return readBack(digits).eq(value) ? digits.replace(/\.?0+$/, '') : digits + ellipsis;
}

/** The nearest decimal of so many digits, also for a number too small for a double. */
export function approximately(value: Exact, digits: number): string {
  let [scaled, shift] = [value, 0];
  for (; !value.isZero && Math.abs(scaled.toNumber()) < 1e-290; shift += 200)
    scaled = scaled.mul(Exact.of(10n ** 200n));
  if (shift === 0) return String(Number(value.toNumber().toPrecision(digits)));
  const [mantissa, exponent] = scaled
    .toNumber()
    .toExponential(digits - 1)
    .split('e');
  return `${Number(mantissa)}e${Number(exponent) - shift}`;
}

/** The first so many digits. Like `truncated`, it never claims more than the ratio that it stands for. */
export function leadingDigits(value: Exact, digits: number): string {
  let scale = 1n;
  const whole = (): bigint => value.mul(Exact.of(scale)).floor();
  while (!value.isZero && String(whole()).length <= digits) scale *= 10n ** BigInt(digits);
  const dropped = 10n ** BigInt(Math.max(0, String(whole()).length - digits));
  return approximately(Exact.of((whole() / dropped) * dropped, scale), digits);
}

/** Where each time lies between 0 and the horizon. Dividing first keeps times that no double can hold. */
export function sharesOf(horizon: string): (time: string) => number {
  const whole = readBack(horizon);
  const width = whole.toNumber();
  return (time) => (width > 1e-290 ? readBack(time).toNumber() / width : readBack(time).div(whole).toNumber());
}

/** Such as 12.3M. */
export function compact(count: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return power === 0 ? String(Math.round(count)) : `${(count / 1000 ** power).toFixed(1)}${' kMGT'[power]}`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(1)} s`;
  return seconds < 6000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Every statement about a proof carries this. */
export function among(jobs: number): string {
  return `among instances of at most ${counted(jobs, 'job')}`;
}
