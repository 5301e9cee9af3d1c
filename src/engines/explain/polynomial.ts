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

function combined(a: readonly number[], b: readonly number[], sign: number): number[] {
  const powers = Array.from(
    { length: Math.max(a.length, b.length) },
    (_, place) => (a[place] ?? 0) + sign * (b[place] ?? 0),
  );
  while (powers.at(-1) === 0) powers.pop();
  return powers;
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

  mul(other: Polynomial): Polynomial {
    return Polynomial.of(
      this.terms.flatMap((a) =>
        other.terms.map((b) => ({
          powers: combined(a.powers, b.powers, 1),
          coefficient: a.coefficient * b.coefficient,
        })),
      ),
    );
  }

  /** The divisor must divide it. */
  div(divisor: Polynomial): Polynomial {
    const [lead] = divisor.terms;
    const quotient: Term[] = [];
    for (let rest: Polynomial = this; !rest.isZero; ) {
      const term = {
        powers: combined(rest.terms[0].powers, lead.powers, -1),
        coefficient: rest.terms[0].coefficient / lead.coefficient,
      };
      if (term.coefficient === 0n || term.powers.some((power) => power < 0)) throw new RangeError('it does not divide');
      quotient.push(term);
      rest = rest.sub(divisor.mul(new Polynomial([term])));
    }
    return new Polynomial(quotient);
  }

  derivative(variable: number): Polynomial {
    const unit = Polynomial.variable(variable).terms[0].powers;
    return Polynomial.of(
      this.terms.map(({ powers, coefficient }) => ({
        powers: combined(powers, unit, -1),
        coefficient: coefficient * BigInt(powers[variable] ?? 0),
      })),
    );
  }

  valueAt(point: readonly Exact[]): Exact {
    const termValue = ({ powers, coefficient }: Term): Exact =>
      powers
        .flatMap((power, variable) => new Array<Exact>(power).fill(point[variable]))
        .reduce((a, b) => a.mul(b), Exact.of(coefficient));
    return this.terms.reduce((sum, term) => sum.add(termValue(term)), Exact.ZERO);
  }

  /** The greatest common divisor of its coefficients. */
  get content(): Polynomial {
    return Polynomial.constant(this.terms.reduce((common, { coefficient }) => gcd(common, abs(coefficient)), 0n));
  }

  /** Euclid's algorithm in the last variable, with polynomials in the others for coefficients. The first term is positive. */
  gcd(other: Polynomial): Polynomial {
    if (this.isZero || other.isZero) return this.add(other).withPositiveLead();
    if (this.isConstant || other.isConstant)
      return Polynomial.constant(gcd(this.content.terms[0].coefficient, other.content.terms[0].coefficient));
    const variable = Math.max(...[...this.terms, ...other.terms].map(({ powers }) => powers.length)) - 1;
    const contentOf = (polynomial: Polynomial): Polynomial =>
      polynomial.coefficientsOf(variable).reduce((common, part) => common.gcd(part));
    const [mine, theirs] = [contentOf(this), contentOf(other)];
    let [a, b] = [this.div(mine), other.div(theirs)];
    while (!b.isZero) {
      const rest = a.pseudoRemainder(b, variable);
      [a, b] = [b, rest.isZero ? rest : rest.div(contentOf(rest))];
    }
    return a.mul(mine.gcd(theirs)).withPositiveLead();
  }

  private withPositiveLead(): Polynomial {
    return this.terms[0]?.coefficient < 0n ? this.neg() : this;
  }

  /** By the power of a variable that no other follows. */
  private coefficientsOf(variable: number): Polynomial[] {
    const parts: Term[][] = [];
    for (const { powers, coefficient } of this.terms) {
      const power = powers[variable] ?? 0;
      parts[power] = [...(parts[power] ?? []), { powers: combined(powers.slice(0, variable), [], 1), coefficient }];
    }
    return Array.from(parts, (terms) => Polynomial.of(terms ?? []));
  }

  private pseudoRemainder(divisor: Polynomial, variable: number): Polynomial {
    const theirs = divisor.coefficientsOf(variable);
    let rest: Polynomial = this;
    for (let mine = rest.coefficientsOf(variable); mine.length >= theirs.length; mine = rest.coefficientsOf(variable)) {
      const powers = combined([...new Array<number>(variable).fill(0), mine.length - theirs.length], [], 1);
      const shift = new Polynomial([{ powers, coefficient: 1n }]).mul(mine[mine.length - 1]);
      rest = rest.mul(theirs[theirs.length - 1]).sub(divisor.mul(shift));
    }
    return rest;
  }
}
