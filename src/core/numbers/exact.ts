import { abs, bitLength, floorSqrt, gcd } from './integers.js';
import { extractSquare } from './square-free.js';

/** `coefficient · √radicand`, with a square-free radicand. */
export interface Surd {
  readonly radicand: bigint;
  readonly coefficient: bigint;
}

const NO_SURDS: readonly Surd[] = [];

/**
 * `(numerator + Σ surds) / denominator` in lowest terms. Square roots of distinct square-free numbers are
 * linearly independent over the rationals, so each value has one representation.
 */
export class Exact {
  static readonly ZERO = new Exact(0n, 1n, NO_SURDS);
  static readonly ONE = new Exact(1n, 1n, NO_SURDS);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
    readonly surds: readonly Surd[],
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Exact {
    return Exact.reduced(BigInt(numerator), BigInt(denominator), NO_SURDS);
  }

  static sqrt(square: bigint): Exact {
    if (square === 0n) return Exact.ZERO;
    const { outside, inside } = extractSquare(square);
    return Exact.fromTerms(new Map([[inside, outside]]), 1n);
  }

  private static reduced(numerator: bigint, denominator: bigint, surds: readonly Surd[]): Exact {
    if (denominator === 1n) return new Exact(numerator, 1n, surds);
    if (denominator === 0n) throw new RangeError('division by zero');
    let common = gcd(numerator, denominator);
    for (const surd of surds) common = gcd(surd.coefficient, common);
    if (denominator < 0n) common = -common;
    if (common === 1n) return new Exact(numerator, denominator, surds);
    const divided = surds.length ? surds.map((s) => ({ ...s, coefficient: s.coefficient / common })) : NO_SURDS;
    return new Exact(numerator / common, denominator / common, divided);
  }

  private static fromTerms(terms: Map<bigint, bigint>, denominator: bigint): Exact {
    const surds: Surd[] = [];
    for (const [radicand, coefficient] of terms) {
      if (radicand !== 1n && coefficient !== 0n) surds.push({ radicand, coefficient });
    }
    surds.sort((a, b) => (a.radicand < b.radicand ? -1 : 1));
    return Exact.reduced(terms.get(1n) ?? 0n, denominator, surds);
  }

  get isRational(): boolean {
    return this.surds.length === 0;
  }

  get isWhole(): boolean {
    return this.isRational && this.denominator === 1n;
  }

  get isZero(): boolean {
    return this.numerator === 0n && this.isRational;
  }

  /** The non-zero terms above the fraction bar, the rational one first. */
  terms(): readonly Surd[] {
    return this.numerator === 0n ? this.surds : [{ radicand: 1n, coefficient: this.numerator }, ...this.surds];
  }

  add(other: Exact): Exact {
    return this.combine(other, 1n);
  }

  sub(other: Exact): Exact {
    return this.combine(other, -1n);
  }

  private combine(other: Exact, sign: bigint): Exact {
    if (other.isZero) return this;
    const same = this.denominator === other.denominator;
    const mine = same ? 1n : other.denominator;
    const theirs = same ? sign : sign * this.denominator;
    const denominator = this.denominator * mine;
    if (this.isRational && other.isRational) {
      return Exact.reduced(this.numerator * mine + other.numerator * theirs, denominator, NO_SURDS);
    }
    const terms = new Map(this.terms().map((term) => [term.radicand, term.coefficient * mine]));
    for (const { radicand, coefficient } of other.terms()) {
      terms.set(radicand, (terms.get(radicand) ?? 0n) + coefficient * theirs);
    }
    return Exact.fromTerms(terms, denominator);
  }

  neg(): Exact {
    return Exact.ZERO.sub(this);
  }

  mul(other: Exact): Exact {
    if (this.isZero || other.isZero) return Exact.ZERO;
    const denominator = this.denominator * other.denominator;
    if (this.isRational && other.isRational) {
      return Exact.reduced(this.numerator * other.numerator, denominator, NO_SURDS);
    }
    const terms = new Map<bigint, bigint>();
    for (const a of this.terms()) {
      for (const b of other.terms()) {
        const shared = gcd(a.radicand, b.radicand);
        const radicand = (a.radicand / shared) * (b.radicand / shared);
        terms.set(radicand, (terms.get(radicand) ?? 0n) + a.coefficient * b.coefficient * shared);
      }
    }
    return Exact.fromTerms(terms, denominator);
  }

  div(other: Exact): Exact {
    if (other.isRational) return this.mul(Exact.of(other.denominator, other.numerator));
    const conjugate = other.conjugate();
    return this.mul(conjugate).div(other.mul(conjugate));
  }

  /** Negates the roots of one factor, so that the product with `this` no longer mentions that factor. */
  private conjugate(): Exact {
    let factor = this.surds[0].radicand;
    for (const { radicand } of this.surds) {
      const shared = gcd(factor, radicand);
      if (shared > 1n) factor = shared;
    }
    const surds = this.surds.map((s) => (s.radicand % factor === 0n ? { ...s, coefficient: -s.coefficient } : s));
    return new Exact(this.numerator, this.denominator, surds);
  }

  /** The part above the bar times 2^bits. It is linear in the terms, and within `Σ|coefficient|` of the truth. */
  scaledNumerator(bits: number): bigint {
    let sum = this.numerator << BigInt(bits);
    for (const { radicand, coefficient } of this.surds) sum += coefficient * scaledRoot(radicand, bits);
    return sum;
  }

  /** Refines until the part above the bar is known to `accuracy` bits. It ends because that part is not zero. */
  private refined(accuracy: bigint): { scaled: bigint; bits: number } {
    const error = this.surds.reduce((sum, surd) => sum + abs(surd.coefficient), 0n) << accuracy;
    for (let bits = 128; ; bits *= 2) {
      const scaled = this.scaledNumerator(bits);
      if (abs(scaled) > error) return { scaled, bits };
    }
  }

  sign(): number {
    const witness = this.isRational ? this.numerator : this.refined(0n).scaled;
    return witness > 0n ? 1 : witness < 0n ? -1 : 0;
  }

  compare(other: Exact): number {
    if (!this.isRational || !other.isRational) return this.sub(other).sign();
    const left = this.numerator * other.denominator;
    const right = other.numerator * this.denominator;
    return left < right ? -1 : left > right ? 1 : 0;
  }

  lt(other: Exact): boolean {
    return this.compare(other) < 0;
  }

  le(other: Exact): boolean {
    return this.compare(other) <= 0;
  }

  eq(other: Exact): boolean {
    return this.compare(other) === 0;
  }

  max(other: Exact): Exact {
    return this.lt(other) ? other : this;
  }

  /** The greatest whole number that is not above this. */
  floor(): bigint {
    const bits = this.surds.reduce((most, { coefficient }) => Math.max(most, bitLength(coefficient)), 0) + 8;
    let guess = this.scaledNumerator(bits) / (this.denominator << BigInt(bits)) + 1n;
    while (this.lt(Exact.of(guess))) guess--;
    return guess;
  }

  toNumber(): number {
    if (this.isRational) return quotient(this.numerator, this.denominator);
    const { scaled, bits } = this.refined(70n);
    return quotient(scaled, this.denominator << BigInt(bits));
  }

  /** Text that `readBack` reads: `4/3`, `sqrt(2)-1`, `(3-sqrt(5))/2`. */
  toString(): string {
    const top = this.spellNumerator((radicand, factor) => `${factor === 1n ? '' : `${factor}*`}sqrt(${radicand})`);
    if (this.denominator === 1n) return top;
    return `${this.terms().length > 1 ? `(${top})` : top}/${this.denominator}`;
  }

  /** The part above the bar, positive terms first, in the notation that `root` gives to square roots. */
  spellNumerator(root: (radicand: bigint, factor: bigint) => string): string {
    if (this.isRational) return String(this.numerator);
    const terms = this.terms();
    return [...terms.filter((t) => t.coefficient > 0n), ...terms.filter((t) => t.coefficient < 0n)]
      .map(({ radicand, coefficient }, index) => {
        const sign = coefficient < 0n ? '-' : index > 0 ? '+' : '';
        return sign + (radicand === 1n ? abs(coefficient) : root(radicand, abs(coefficient)));
      })
      .join('');
  }
}

const scaledRoots = new Map<string, bigint>();

function scaledRoot(radicand: bigint, bits: number): bigint {
  const key = `${radicand}/${bits}`;
  let root = scaledRoots.get(key);
  if (root === undefined) {
    if (scaledRoots.size > 1000) scaledRoots.clear();
    root = floorSqrt(radicand << BigInt(2 * bits));
    scaledRoots.set(key, root);
  }
  return root;
}

/** Divides without overflowing where either side alone is too large for a double. */
function quotient(top: bigint, bottom: bigint): number {
  if (abs(top) < 2n ** 53n && bottom < 2n ** 53n) return Number(top) / Number(bottom);
  const shift = 80 - bitLength(top) + bitLength(bottom);
  const half = Math.trunc(shift / 2);
  return Number((top << BigInt(shift)) / bottom) * 2 ** -half * 2 ** (half - shift);
}
