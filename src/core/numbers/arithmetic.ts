import { Exact } from './exact.js';
import { parseExact } from './parse.js';

/** Everything that the simulator may do with a number. */
export interface Arithmetic<N> {
  readonly zero: N;
  readonly one: N;
  /** A constant such as `2`, `0.2`, `'1/3'` or `'sqrt(2)-1'`, taken exactly as written. */
  of(constant: number | string): N;
  add(a: N, b: N): N;
  sub(a: N, b: N): N;
  mul(a: N, b: N): N;
  div(a: N, b: N): N;
  lt(a: N, b: N): boolean;
  le(a: N, b: N): boolean;
  gt(a: N, b: N): boolean;
  ge(a: N, b: N): boolean;
  eq(a: N, b: N): boolean;
  min(a: N, b: N): N;
  max(a: N, b: N): N;
}

/** Derives the rest of an arithmetic from `lt`, for number types whose speed is not critical. */
export abstract class OrderedArithmetic<N> implements Arithmetic<N> {
  abstract readonly zero: N;
  abstract readonly one: N;
  abstract constant(value: Exact): N;
  abstract add(a: N, b: N): N;
  abstract sub(a: N, b: N): N;
  abstract mul(a: N, b: N): N;
  abstract div(a: N, b: N): N;
  abstract lt(a: N, b: N): boolean;

  of(constant: number | string): N {
    return this.constant(parseExact(constant));
  }
  le(a: N, b: N): boolean {
    return !this.lt(b, a);
  }
  gt(a: N, b: N): boolean {
    return this.lt(b, a);
  }
  ge(a: N, b: N): boolean {
    return !this.lt(a, b);
  }
  eq(a: N, b: N): boolean {
    return !this.lt(a, b) && !this.lt(b, a);
  }
  min(a: N, b: N): N {
    return this.lt(b, a) ? b : a;
  }
  max(a: N, b: N): N {
    return this.lt(a, b) ? b : a;
  }
}

class ExactArithmetic extends OrderedArithmetic<Exact> {
  readonly zero = Exact.ZERO;
  readonly one = Exact.ONE;

  constant(value: Exact): Exact {
    return value;
  }
  add(a: Exact, b: Exact): Exact {
    return a.add(b);
  }
  sub(a: Exact, b: Exact): Exact {
    return a.sub(b);
  }
  mul(a: Exact, b: Exact): Exact {
    return a.mul(b);
  }
  div(a: Exact, b: Exact): Exact {
    return a.div(b);
  }
  lt(a: Exact, b: Exact): boolean {
    return a.lt(b);
  }
}

export const exactArithmetic: OrderedArithmetic<Exact> = new ExactArithmetic();
