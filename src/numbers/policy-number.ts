export const OPERATOR_ADVICE =
  "a policy's numbers are not JavaScript numbers or strings, so they cannot be used with operators such as <, +, * " +
  'or ===, with Math or parseFloat, or as keys; use shop.math instead: math.lt(a, b), math.add(a, b), ' +
  'math.mul(a, b), math.eq(a, b)';

/** What the numbers of one arithmetic have in common. */
interface Kind<N> {
  describe(value: N): string;
  isZero(value: N): boolean;
}

/** How many messages, such as the arguments of `console.log`, a policy is in the middle of writing. */
export const messages = { open: 0 };

export function refuseAsJavaScript(): never {
  throw new TypeError(OPERATOR_ADVICE);
}

/** A time, a size or a parameter as a policy holds it. It shows nothing, except as text inside a message. */
export class PolicyNumber<N = unknown> {
  readonly #value: N;
  readonly #kind: Kind<N>;

  constructor(value: N, kind: Kind<N>) {
    this.#value = value;
    this.#kind = kind;
  }

  static is(value: unknown): value is PolicyNumber {
    return typeof value === 'object' && value !== null && #value in value;
  }

  static reveal<N>(number: PolicyNumber<N>, kind: Kind<N>): N {
    if (!PolicyNumber.is(number)) {
      const advice =
        number === undefined ? 'check the names of the parameters' : `write math.of(${spelled(number)}) for a constant`;
      throw new TypeError(`shop.math was given ${spelled(number)}, which is not one of its numbers; ${advice}`);
    }
    if (number.#kind === kind) return number.#value;
    throw new TypeError('it is not deterministic: it kept a number from an earlier run; keep state in `init`');
  }

  static isZero(number: PolicyNumber): boolean {
    return number.#kind.isZero(number.#value);
  }

  static describe(number: PolicyNumber): string {
    return number.#kind.describe(number.#value);
  }

  toString(): string {
    return messages.open > 0 ? PolicyNumber.describe(this) : refuseAsJavaScript();
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.toPrimitive](hint: string): string {
    return hint === 'number' ? refuseAsJavaScript() : this.toString();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return PolicyNumber.describe(this);
  }
}

// Any other property, such as `value` or `length`, would otherwise be silently undefined.
Object.setPrototypeOf(
  PolicyNumber.prototype,
  new Proxy({}, { get: (_, key) => (typeof key === 'symbol' ? undefined : refuseAsJavaScript()) }),
);

function spelled(value: unknown): string {
  return Array.isArray(value) ? 'an array' : typeof value === 'string' ? JSON.stringify(value) : String(value);
}
