export const OPERATOR_ADVICE =
  "a policy's numbers are not JavaScript numbers or strings, so they cannot be used with operators such as <, +, * " +
  'or ===, with Math or parseFloat, or as keys; use shop.math instead: math.lt(a, b), math.add(a, b), ' +
  'math.mul(a, b), math.eq(a, b), or math.compare(a, b) to sort';

/** What the numbers of one arithmetic have in common. */
export interface Kind<N> {
  describe(value: N): string;
  isZero(value: N): boolean;
}

let openMessages = 0;
let firstSlip: Error | undefined;

/** Throws at the policy. Catching it does not help: `watched` throws it again. */
export function slip(error: Error): never {
  firstSlip ??= error;
  throw error;
}

export function refuseAsJavaScript(): never {
  return slip(new TypeError(OPERATOR_ADVICE));
}

/** Calls a policy's code, and fails if that slipped. It resets all, since a watchdog may have cut the last call off. */
export function watched<T>(call: () => T): T {
  openMessages = 0;
  firstSlip = undefined;
  try {
    const result = call();
    if (firstSlip) throw firstSlip;
    return result;
  } catch (error) {
    throw firstSlip ?? error;
  }
}

/** While a policy writes a message, such as the arguments of `console.log`, its numbers may become text. */
export function inMessage<T>(write: () => T): T {
  openMessages++;
  try {
    return write();
  } finally {
    openMessages--;
  }
}

export function isInMessage(): boolean {
  return openMessages > 0;
}

// That text is a placeholder: one character of Unicode's last private plane, which says nothing about the value. The
// digits are filled in when the message has left the policy, so no decision can depend on them.
const FIRST_PLACEHOLDER = 0x100000;
const PLACEHOLDERS = /[\u{100000}-\u{100fff}]/gu;
const standsFor: (() => string)[] = [];
let placeholders = 0;

export function hasPlaceholder(value: unknown): boolean {
  return typeof value === 'string' && value.search(PLACEHOLDERS) >= 0;
}

export function withNumbersShown(text: string): string {
  return text.replace(PLACEHOLDERS, (mark) => standsFor[(mark.codePointAt(0) ?? 0) - FIRST_PLACEHOLDER]?.() ?? mark);
}

/** A time, a size or a parameter as a policy holds it. It shows nothing. */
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
      slip(new TypeError(`shop.math was given ${spelled(number)}, which is not one of its numbers; ${cure(number)}`));
    }
    if (number.#kind === kind) return number.#value;
    return slip(new TypeError('it is not deterministic: it kept a number from an earlier run; keep state in `init`'));
  }

  /** Two numbers that give the same thing here are equal. */
  static identity(number: PolicyNumber): unknown {
    return number.#value;
  }

  static isZero(number: PolicyNumber): boolean {
    return number.#kind.isZero(number.#value);
  }

  #placeholder(): string {
    const place = placeholders++ & 0xfff;
    standsFor[place] = () => this.#kind.describe(this.#value);
    return String.fromCodePoint(FIRST_PLACEHOLDER + place);
  }

  toString(): string {
    return isInMessage() ? this.#placeholder() : refuseAsJavaScript();
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.toPrimitive](hint: string): string {
    return hint === 'number' ? refuseAsJavaScript() : this.toString();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.#placeholder();
  }
}

// Any other property, such as `value` or `length`, would otherwise be silently undefined.
Object.setPrototypeOf(
  PolicyNumber.prototype,
  new Proxy(
    {},
    { get: (_, key) => (typeof key === 'symbol' ? undefined : refuseAsJavaScript()), set: refuseAsJavaScript },
  ),
);
// The static methods stay out of a policy's reach, and the others stay as they are.
Object.freeze(Object.defineProperty(PolicyNumber.prototype, 'constructor', { value: Object }));

function spelled(value: unknown): string {
  return Array.isArray(value) ? 'an array' : typeof value === 'string' ? JSON.stringify(value) : String(value);
}

function cure(value: unknown): string {
  if (Array.isArray(value)) return 'spread it, as in math.add(...sizes)';
  return value === undefined ? 'check the names of the parameters' : `write math.of(${spelled(value)}) for a constant`;
}
