import { InputError, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { Exact } from './exact.js';
import { bitLength, independentRoots } from './integers.js';
import { canExtractSquare } from './square-free.js';

const DECIMAL = /(\d+\.?\d*|\.\d+)(?:e([+-]?\d+))?/iy;

interface Limits {
  digits: number;
  radicand: bigint;
}

/** A quotient of numbers within the users' limits can be this long, and can multiply all their roots together. */
const COMPUTED: Limits = {
  digits: 10 * LIMITS.digits,
  radicand: LIMITS.radicand ** BigInt(2 * LIMITS.independentRoots),
};

/** Reads a user's `0.2`, `1e-3`, `1/200`, `sqrt(2)-1` or `(3-sqrt(5))/2` as exactly that number. */
export function parseExact(input: string | number): Exact {
  return parseWithin(LIMITS, String(input));
}

/** Reads a number that was computed and written out, and so may lie far beyond the limits on input. */
export function readBack(text: string): Exact {
  return parseWithin(COMPUTED, text);
}

function parseWithin(limits: Limits, text: string): Exact {
  const [, top, bottom = 1] = /^(\d{1,40})(?:\/([1-9]\d{0,40}))?$/.exec(text) ?? [];
  return top ? Exact.of(BigInt(top), BigInt(bottom)) : new Parser(text, limits).whole();
}

function bitsOf(value: Exact): number {
  return Math.max(bitLength(value.denominator), ...value.terms().map((term) => bitLength(term.coefficient)));
}

class Parser {
  private readonly text: string;
  private readonly radicands = new Set<bigint>();
  private position = 0;
  private depth = 0;
  private operators = 0;
  private readonly mostBits: number;

  constructor(
    private readonly original: string,
    private readonly limits: Limits,
  ) {
    const most = 20 * limits.digits;
    if (original.length > most) this.fail(`it is longer than the limit of ${most} characters`);
    this.mostBits = Math.ceil((limits.digits + LIMITS.exponent) * Math.log2(10)) + 8;
    this.text = original
      .replace(/[−–]/g, '-')
      .replace(/[×·]/g, '*')
      .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  }

  whole(): Exact {
    const value = this.sum();
    if (this.peek() !== '') this.unexpected();
    return value;
  }

  private sum(): Exact {
    let value = this.product();
    for (;;) {
      if (this.take('+')) value = this.checked(value.add(this.product()));
      else if (this.take('-')) value = this.checked(value.sub(this.product()));
      else return value;
    }
  }

  private product(): Exact {
    let value = this.signed();
    for (let divided = false; ; ) {
      // `2sqrt(3)` is clear, but `1/2sqrt(3)` could mean two things.
      if (this.take('*') || (!divided && /[s√]/i.test(this.peek()))) value = this.checked(value.mul(this.signed()));
      else if (this.take('/')) [value, divided] = [this.quotient(value, this.signed()), true];
      else return value;
    }
  }

  private quotient(dividend: Exact, divisor: Exact): Exact {
    if (divisor.isZero) this.fail('it divides by zero');
    // Clearing each root from a divisor doubles its digits.
    if (bitsOf(divisor) * 2 ** Math.min(divisor.surds.length, LIMITS.independentRoots) > this.mostBits) this.tooLong();
    return this.checked(dividend.div(divisor));
  }

  private signed(): Exact {
    if (this.take('-')) return this.atom().neg();
    this.take('+');
    return this.atom();
  }

  private atom(): Exact {
    if (this.take('sqrt')) return this.root(this.bracketed());
    if (this.take('√')) return this.root(this.peek() === '(' ? this.bracketed() : this.decimal());
    return this.peek() === '(' ? this.bracketed() : this.decimal();
  }

  private bracketed(): Exact {
    if (!this.take('(')) this.unexpected();
    if (++this.depth > LIMITS.nesting) this.fail(`its brackets nest deeper than the limit of ${LIMITS.nesting}`);
    const value = this.sum();
    if (!this.take(')')) this.unexpected();
    this.depth--;
    return value;
  }

  private root(square: Exact): Exact {
    if (!square.isRational) this.fail('only a rational number may stand under a square root');
    if (square.sign() < 0) this.fail('it takes the square root of a negative number');
    const radicand = square.numerator * square.denominator;
    if (radicand > this.limits.radicand || !canExtractSquare(radicand))
      this.fail(`the number under its root is above the limit of ${LIMITS.radicand}`);
    const value = Exact.sqrt(radicand).div(Exact.of(square.denominator));
    for (const surd of value.surds) this.radicands.add(surd.radicand);
    if (independentRoots(this.radicands, LIMITS.independentRoots) > LIMITS.independentRoots) {
      this.fail(`it has more than the limit of ${LIMITS.independentRoots} independent square roots`);
    }
    return value;
  }

  private decimal(): Exact {
    DECIMAL.lastIndex = this.position;
    const match = DECIMAL.exec(this.text) ?? this.unexpected();
    this.position = DECIMAL.lastIndex;
    const [whole, fraction = ''] = match[1].split('.');
    const exponent = Number(match[2] ?? 0);
    if (whole.length + fraction.length > this.limits.digits) this.tooLong();
    if (Math.abs(exponent) > LIMITS.exponent) this.fail(`its exponent is beyond the limit of ±${LIMITS.exponent}`);
    const power = exponent - fraction.length;
    const digits = BigInt(whole + fraction);
    return power < 0 ? Exact.of(digits, 10n ** BigInt(-power)) : Exact.of(digits * 10n ** BigInt(power));
  }

  private checked(value: Exact): Exact {
    if (++this.operators > LIMITS.operators) this.fail(`it has more than the limit of ${LIMITS.operators} operators`);
    if (bitsOf(value) > this.mostBits) this.tooLong();
    return value;
  }

  private peek(): string {
    while (/\s/.test(this.text.charAt(this.position))) this.position++;
    return this.text.charAt(this.position);
  }

  private take(token: string): boolean {
    this.peek();
    if (this.text.slice(this.position, this.position + token.length).toLowerCase() !== token) return false;
    this.position += token.length;
    return true;
  }

  private tooLong(): never {
    return this.fail(`it needs more than the limit of ${this.limits.digits} digits`);
  }

  private unexpected(): never {
    const next = this.peek();
    const cause = next === '' ? 'it ends too early' : `unexpected ${quoted(next)} at character ${this.position + 1}`;
    return this.fail(`${cause}; write numbers like 0.2, 1/200 or sqrt(2)-1`);
  }

  private fail(cause: string): never {
    throw new InputError(`cannot read ${quoted(this.original)} as a number: ${cause}`);
  }
}
