import { isPast } from '../deadline.js';

/** Whole numbers for the solver: doubles where every sum fits in 53 bits, and BigInt otherwise. */
export interface Whole<N extends number | bigint> {
  readonly zero: N;
  readonly one: N;
  /** The relative cost of an operation, so that a budget of steps takes about as long with either type. */
  readonly cost: number;
  add(a: N, b: N): N;
  sub(a: N, b: N): N;
  times(a: N, factor: number): N;
  /** Rounds up. `a` is not negative. */
  share(a: N, parts: number): N;
  column(length: number): { [index: number]: N };
}

export const doubles: Whole<number> = {
  zero: 0,
  one: 1,
  cost: 1,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  times: (a, factor) => a * factor,
  share: (a, parts) => Math.ceil(a / parts),
  column: (length) => new Float64Array(length),
};

/** Beyond a few words, an addition takes time in proportion to the length of its numbers. */
export function bigIntegers(bits: number): Whole<bigint> {
  return { ...BIG_INTEGERS, cost: Math.max(6, Math.round(bits / 48)) };
}

const BIG_INTEGERS: Omit<Whole<bigint>, 'cost'> = {
  zero: 0n,
  one: 1n,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  times: (a, factor) => a * BigInt(factor),
  share: (a, parts) => (a + BigInt(parts - 1)) / BigInt(parts),
  column: (length) => new Array<bigint>(length).fill(0n),
};

/** Steps make a result repeatable; the clock keeps a promise about time. */
export interface Budget {
  steps?: number;
  /** As `Date.now()`. */
  deadline?: number;
}

/**
 * Jobs sorted latest release first, and equal releases largest first. In that order a machine is just a load:
 * a job fits under makespan C if `release + size + load ≤ C`.
 */
export class Problem<N extends number | bigint> {
  readonly release: { [index: number]: N };
  readonly size: { [index: number]: N };
  /** Job indices, largest first. */
  readonly bySize: Int32Array;
  machines = 0;
  count = 0;
  spent = 0;
  exhausted = false;
  private allowed = 0;
  private deadline = 0;
  private nextClockCheck = 0;

  constructor(
    readonly whole: Whole<N>,
    readonly capacity: number,
  ) {
    this.release = whole.column(capacity);
    this.size = whole.column(capacity);
    this.bySize = new Int32Array(capacity);
  }

  grant({ steps = Number.POSITIVE_INFINITY, deadline = Number.POSITIVE_INFINITY }: Budget): void {
    this.allowed = steps;
    this.deadline = deadline;
    this.spent = 0;
    this.nextClockCheck = 50_000;
    this.exhausted = false;
  }

  /** Gives a search at most `steps` of the budget. Its answer is undefined if they did not suffice. */
  within(steps: number, search: () => boolean): boolean | undefined {
    const { allowed } = this;
    this.allowed = Math.min(allowed, this.spent + steps);
    const found = search();
    this.allowed = allowed;
    if (!this.exhausted) return found;
    this.exhausted = this.spent > allowed || isPast(this.deadline);
    return found || undefined;
  }

  /** Returns false once the budget has run out. A caller that always works in doubles gives a `cost` of 1. */
  spend(steps: number, cost = this.whole.cost): boolean {
    this.spent += steps * cost;
    if (this.spent > this.allowed) this.exhausted = true;
    else if (this.spent > this.nextClockCheck) {
      this.nextClockCheck = this.spent + 50_000;
      if (isPast(this.deadline)) this.exhausted = true;
    }
    return !this.exhausted;
  }
}
