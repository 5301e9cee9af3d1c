import { Untraceable } from '../../core/linear/untraceable.js';
import { Exact } from '../../core/numbers/exact.js';
import { abs, gcd } from '../../core/numbers/integers.js';

export interface Term {
  /** One for each variable, without zeros at the end. */
  readonly powers: readonly number[];
  readonly coefficient: bigint;
}

/** Lexicographic, the higher power of the first variable first. */
function order(a: Term, b: Term): number {
  for (let place = 0; place < Math.max(a.powers.length, b.powers.length); place++) {
    const gap = (b.powers[place] ?? 0) - (a.powers[place] ?? 0);
    if (gap !== 0) return gap;
  }
  return 0;
}

function trimmed(powers: number[]): number[] {
  while (powers.at(-1) === 0) powers.pop();
  return powers;
}

/** Gives each monomial of a product one number. The numbers add as the monomials multiply, and have their order. */
class Packing {
  private readonly bases: number[] = [];

  constructor(...factors: Polynomial[]) {
    for (const { degrees } of factors)
      for (const [variable, degree] of degrees.entries()) this.bases[variable] = (this.bases[variable] ?? 1) + degree;
    if (!Number.isSafeInteger(this.bases.reduce((product, base) => product * base, 1)))
      throw new Untraceable('it would be too long to print, with high powers of many parameters');
  }

  pack({ terms }: Polynomial): [number, bigint][] {
    return terms.map(({ powers, coefficient }) => [
      this.bases.reduce((key, base, variable) => key * base + (powers[variable] ?? 0), 0),
      coefficient,
    ]);
  }

  powersOf(key: number): number[] {
    const powers: number[] = [];
    this.bases.reduceRight((rest, base, variable) => {
      powers[variable] = rest % base;
      return Math.floor(rest / base);
    }, key);
    return trimmed(powers);
  }
}

/** A polynomial in several variables, with whole coefficients. */
export class Polynomial {
  static readonly ZERO = new Polynomial([]);
  static readonly ONE = Polynomial.constant(1n);

  private constructor(readonly terms: readonly Term[]) {}

  static of(terms: readonly Term[]): Polynomial {
    const merged: Term[] = [];
    for (const term of terms.toSorted(order)) {
      const same = merged.length > 0 && order(merged[merged.length - 1], term) === 0 ? merged.pop() : undefined;
      merged.push(same ? { powers: term.powers, coefficient: term.coefficient + same.coefficient } : term);
    }
    return new Polynomial(merged.filter(({ coefficient }) => coefficient !== 0n));
  }

  static constant(coefficient: bigint): Polynomial {
    return Polynomial.of([{ powers: [], coefficient }]);
  }

  static variable(index: number): Polynomial {
    return new Polynomial([{ powers: [...new Array<number>(index).fill(0), 1], coefficient: 1n }]);
  }

  get isZero(): boolean {
    return this.terms.length === 0;
  }

  get isConstant(): boolean {
    return this.isZero || this.terms[0].powers.length === 0;
  }

  /** Equal polynomials have equal keys. */
  get key(): string {
    return this.terms.map(({ powers, coefficient }) => `${coefficient}:${powers}`).join(' ');
  }

  add(other: Polynomial): Polynomial {
    return Polynomial.of([...this.terms, ...other.terms]);
  }

  sub(other: Polynomial): Polynomial {
    return this.add(other.neg());
  }

  neg(): Polynomial {
    return new Polynomial(this.terms.map(({ powers, coefficient }) => ({ powers, coefficient: -coefficient })));
  }

  /** The highest power of each variable. */
  get degrees(): number[] {
    const degrees: number[] = [];
    for (const { powers } of this.terms)
      for (const [variable, power] of powers.entries()) degrees[variable] = Math.max(degrees[variable] ?? 0, power);
    return degrees;
  }

  mul(other: Polynomial): Polynomial {
    if (this.isZero || other.isZero) return Polynomial.ZERO;
    if (other.isConstant)
      return new Polynomial(
        this.terms.map(({ powers, coefficient }) => ({
          powers,
          coefficient: coefficient * other.terms[0].coefficient,
        })),
      );
    const packing = new Packing(this, other);
    const [theirs, sums] = [packing.pack(other), new Map<number, bigint>()];
    for (const [a, mine] of packing.pack(this))
      for (const [b, coefficient] of theirs) sums.set(a + b, (sums.get(a + b) ?? 0n) + mine * coefficient);
    return Polynomial.of([...sums].map(([key, coefficient]) => ({ powers: packing.powersOf(key), coefficient })));
  }

  /** The divisor must divide it. */
  div(divisor: Polynomial): Polynomial {
    const quotient = this.quotientBy(divisor);
    if (!quotient) throw new RangeError('it does not divide');
    return quotient;
  }

  private quotientBy(divisor: Polynomial): Polynomial | undefined {
    const [packing, degrees] = [new Packing(this, divisor), this.degrees];
    const [theirs, rest] = [packing.pack(divisor), new Map(packing.pack(this))];
    const [[lead, leading]] = theirs;
    const quotient: Term[] = [];
    while (rest.size > 0) {
      const key = Math.max(...rest.keys());
      const [powers, coefficient] = [packing.powersOf(key - lead), (rest.get(key) as bigint) / leading];
      if (key < lead || coefficient === 0n || powers.some((power, variable) => power > (degrees[variable] ?? 0)))
        return undefined;
      quotient.push({ powers, coefficient });
      for (const [own, factor] of theirs) {
        const left = (rest.get(key - lead + own) ?? 0n) - coefficient * factor;
        if (left === 0n) rest.delete(key - lead + own);
        else rest.set(key - lead + own, left);
      }
    }
    return new Polynomial(quotient);
  }

  derivative(variable: number): Polynomial {
    return Polynomial.of(
      this.terms
        .filter(({ powers }) => powers[variable] > 0)
        .map(({ powers, coefficient }) => ({
          powers: trimmed(powers.with(variable, powers[variable] - 1)),
          coefficient: coefficient * BigInt(powers[variable]),
        })),
    );
  }

  valueAt(point: readonly Exact[]): Exact {
    const tables = this.degrees.map((degree, variable) => {
      const table = [Exact.ONE];
      while (table.length <= degree) table.push(table[table.length - 1].mul(point[variable]));
      return table;
    });
    const termValue = ({ powers, coefficient }: Term): Exact =>
      powers.reduce((product, power, variable) => product.mul(tables[variable][power]), Exact.of(coefficient));
    return this.terms.reduce((sum, term) => sum.add(termValue(term)), Exact.ZERO);
  }

  /** The greatest common divisor of its coefficients. */
  get content(): Polynomial {
    return Polynomial.constant(this.terms.reduce((common, { coefficient }) => gcd(common, abs(coefficient)), 0n));
  }

  /**
   * The heuristic method of Char, Geddes and Gonnet. It puts a large number for the last variable, and reads the divisor
   * of the results as digits in that base. Whatever then divides both is the answer. The first term is positive.
   */
  gcd(other: Polynomial): Polynomial {
    if (this.isZero || other.isZero) return this.add(other).withPositiveLead();
    const common = Polynomial.constant(gcd(this.content.terms[0].coefficient, other.content.terms[0].coefficient));
    if (this.isConstant || other.isConstant) return common;
    const [a, b] = [this.div(common), other.div(common)];
    const variable = Math.max(a.degrees.length, b.degrees.length) - 1;
    const largest = [...a.terms, ...b.terms].reduce(
      (most, { coefficient }) => (abs(coefficient) > most ? abs(coefficient) : most),
      0n,
    );
    for (let base = 2n * largest + 29n; ; base = 3n * base + 2n) {
      const digits = a.withLast(variable, base).gcd(b.withLast(variable, base)).inBase(variable, base);
      const divisor = digits.div(digits.content).withPositiveLead();
      if (a.quotientBy(divisor) && b.quotientBy(divisor)) return divisor.mul(common);
    }
  }

  /** The least common multiple, of two that are not zero. */
  lcm(other: Polynomial): Polynomial {
    return this.mul(other.div(this.gcd(other)));
  }

  private withPositiveLead(): Polynomial {
    return this.terms[0]?.coefficient < 0n ? this.neg() : this;
  }

  /** With a value for a variable that no other follows. */
  private withLast(variable: number, value: bigint): Polynomial {
    return Polynomial.of(
      this.terms.map(({ powers, coefficient }) => ({
        powers: trimmed(powers.slice(0, variable)),
        coefficient: coefficient * value ** BigInt(powers[variable] ?? 0),
      })),
    );
  }

  /** The reverse, with the digits that are nearest to 0. */
  private inBase(variable: number, base: bigint): Polynomial {
    const terms: Term[] = [];
    for (const { powers, coefficient } of this.terms) {
      for (let [rest, power] = [coefficient, 0]; rest !== 0n; power++) {
        const digit = (((rest % base) + base + base / 2n) % base) - base / 2n;
        terms.push({
          powers: trimmed([...Array.from({ length: variable }, (_, place) => powers[place] ?? 0), power]),
          coefficient: digit,
        });
        rest = (rest - digit) / base;
      }
    }
    return Polynomial.of(terms);
  }
}
