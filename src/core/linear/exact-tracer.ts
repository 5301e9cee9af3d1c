import type { Instance } from '../model/instance.js';
import { type PolicyRun, type Rule, recordRun } from '../model/run.js';
import { jobsOf } from '../model/variables.js';
import { OrderedArithmetic } from '../numbers/arithmetic.js';
import { Exact } from '../numbers/exact.js';
import { addMultiple, type Constraint, constantOf, type Linear, valueAt } from './form.js';
import { tracedOptimum } from './traced-optimum.js';
import { NOT_LINEAR } from './untraceable.js';

const MINUS_ONE = Exact.of(-1);

/** A number together with how it depends on the variables. */
export class Traced {
  constructor(
    readonly value: Exact,
    readonly linear: Linear,
  ) {}

  toString(): string {
    return String(this.value);
  }
}

/**
 * Exact arithmetic that records each comparison as a constraint. Wherever all the constraints hold, a deterministic
 * policy takes the same branches, so its run is the same linear function of the variables.
 */
export class ExactTracer extends OrderedArithmetic<Traced> {
  readonly zero = this.constant(Exact.ZERO);
  readonly one = this.constant(Exact.ONE);
  private readonly recorded = new Map<string, Constraint>();

  get constraints(): Constraint[] {
    return [...this.recorded.values()];
  }

  /** Gives each release and size its form, and records what makes them an instance in this order of arrival. */
  instance(machines: number, forms: readonly Linear[], point: readonly Exact[]): Instance<Traced> | undefined {
    const jobs = jobsOf(forms.map((linear) => new Traced(valueAt(linear, point), linear)));
    const isValid = jobs.every(
      ({ release, size }, job) => this.le(jobs[job - 1]?.release ?? this.zero, release) && this.lt(this.zero, size),
    );
    return isValid ? { machines, jobs } : undefined;
  }

  run(rule: Rule, instance: Instance<Traced>): PolicyRun<Traced> {
    return recordRun(this, rule, instance, (released) => tracedOptimum(this, released));
  }

  constant(value: Exact): Traced {
    return new Traced(value, constantOf(value));
  }
  add(a: Traced, b: Traced): Traced {
    return this.combine(a, Exact.ONE, b);
  }
  sub(a: Traced, b: Traced): Traced {
    return this.combine(a, MINUS_ONE, b);
  }
  mul(a: Traced, b: Traced): Traced {
    if (a.linear.terms.size === 0) return this.combine(this.zero, a.value, b);
    if (b.linear.terms.size === 0) return this.combine(this.zero, b.value, a);
    throw NOT_LINEAR;
  }
  div(a: Traced, b: Traced): Traced {
    if (b.linear.terms.size > 0) throw NOT_LINEAR;
    return this.combine(this.zero, Exact.ONE.div(b.value), a);
  }
  lt(a: Traced, b: Traced): boolean {
    const holds = a.value.lt(b.value);
    this.record(holds ? this.sub(b, a) : this.sub(a, b), holds);
    return holds;
  }

  private combine(a: Traced, factor: Exact, b: Traced): Traced {
    return new Traced(a.value.add(factor.mul(b.value)), addMultiple(a.linear, factor, b.linear));
  }

  private record({ linear }: Traced, strict: boolean): void {
    if (linear.terms.size === 0) return;
    const key = `${[...linear.terms].sort(([a], [b]) => a - b).join(' ')} ${linear.constant}`;
    if (strict || !this.recorded.has(key)) this.recorded.set(key, { linear, strict });
  }
}
