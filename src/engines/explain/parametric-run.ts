import { NOT_LINEAR } from '../../core/linear/untraceable.js';
import type { Instance } from '../../core/model/instance.js';
import { jobsOf, numbersOf, offlineRow } from '../../core/model/variables.js';
import { OrderedArithmetic } from '../../core/numbers/arithmetic.js';
import { Exact } from '../../core/numbers/exact.js';
import type { Target } from '../../core/policies/target.js';
import { runUntilOver } from '../prover/lazy-run.js';
import { type Chooser, LazyShop } from '../prover/lazy-shop.js';
import { Fraction } from './fraction.js';
import { Polynomial } from './polynomial.js';

/** A coefficient for each release and size, and then a constant. Each is a function of the parameters. */
export type ParametricForm = readonly Fraction[];

export interface ParametricRow {
  form: ParametricForm;
  strict: boolean;
  isOffline?: boolean;
}

/** Wherever the rows hold, the policy makes the same decisions, OPT is at most `unit`, and a job ends at `alg`. */
export interface ParametricRun {
  rows: ParametricRow[];
  alg: ParametricForm;
  /** Divisors of the policy's own, which must not become 0. */
  divisors: Fraction[];
}

interface Known {
  form: ParametricForm;
  value: Exact;
}

export function combination(a: ParametricForm, factor: Fraction, b: ParametricForm): ParametricForm {
  return a.map((entry, place) => entry.add(factor.mul(b[place])));
}

const MINUS_ONE = Fraction.ONE.neg();

/** Answers each comparison at one instance and one choice of parameters, and records it for all. */
class ParametricTracer extends OrderedArithmetic<Known> implements Chooser<Known> {
  readonly rows: ParametricRow[] = [];
  readonly divisors: Fraction[] = [];
  readonly zero: Known;
  readonly one: Known;

  constructor(private readonly variables: number) {
    super();
    this.zero = this.constant(Exact.ZERO);
    this.one = this.constant(Exact.ONE);
  }

  /** The constant has the place after the last variable. */
  single(place: number, entry: Fraction, value: Exact): Known {
    return { form: new Array<Fraction>(this.variables + 1).fill(Fraction.ZERO).with(place, entry), value };
  }
  constant(value: Exact): Known {
    return this.single(this.variables, Fraction.constant(value), value);
  }
  add(a: Known, b: Known): Known {
    return { form: combination(a.form, Fraction.ONE, b.form), value: a.value.add(b.value) };
  }
  sub(a: Known, b: Known): Known {
    return { form: combination(a.form, MINUS_ONE, b.form), value: a.value.sub(b.value) };
  }
  mul(a: Known, b: Known): Known {
    const [factor, other] = this.varies(a) ? [b, a] : [a, b];
    if (this.varies(factor)) throw NOT_LINEAR;
    return { form: combination(this.zero.form, factor.form[this.variables], other.form), value: a.value.mul(b.value) };
  }
  div(a: Known, b: Known): Known {
    if (this.varies(b)) throw NOT_LINEAR;
    this.divisors.push(b.form[this.variables]);
    return this.mul(a, this.single(this.variables, Fraction.ONE.div(b.form[this.variables]), Exact.ONE.div(b.value)));
  }
  lt(a: Known, b: Known): boolean {
    return this.least([b, a]) === 1;
  }
  least(values: readonly Known[]): number {
    const best = values.reduce((place, { value }, other) => (value.lt(values[place].value) ? other : place), 0);
    for (const [other, known] of values.entries())
      if (other !== best) this.require(this.sub(known, values[best]), other < best);
    return best;
  }
  greatest(values: readonly Known[]): number {
    return values.length - 1 - this.least(values.map((known) => this.sub(this.zero, known)).reverse());
  }
  require({ form }: Known, strict: boolean): void {
    this.rows.push({ form, strict });
  }
  private varies({ form }: Known): boolean {
    return form.some((entry, place) => place < this.variables && !entry.isZero);
  }
}

/**
 * Traces the run on an instance in order of arrival, with the parameters as symbols. It uses the prover's shop, whose
 * fewer comparisons make for fewer conditions.
 */
export function parametricRun(
  target: Target,
  { machines, jobs }: Instance,
  machineOf: readonly number[],
  unit: Exact,
): ParametricRun {
  const values = numbersOf(jobs);
  const tracer = new ParametricTracer(values.length);
  const variables = values.map((value, place) => tracer.single(place, Fraction.ONE, value));
  const instance = { machines, jobs: jobsOf(variables) };
  for (const [job, { release, size }] of instance.jobs.entries()) {
    tracer.require(size, true);
    tracer.require(tracer.sub(release, instance.jobs[job - 1]?.release ?? tracer.zero), false);
    const { form } = offlineRow(machineOf, job).reduce(
      (room, place) => tracer.sub(room, variables[place]),
      tracer.constant(unit),
    );
    tracer.rows.push({ form, strict: false, isOffline: true });
  }
  const params = Object.entries(target.params).map(([name, value], index) => [
    name,
    tracer.single(values.length, Fraction.of(Polynomial.variable(index)), value),
  ]);
  const { policy } = target;
  const shop = new LazyShop<Known>(tracer, instance, Object.fromEntries(params), policy.act !== undefined);
  runUntilOver(shop, policy);
  const alg = policy.act ? shop.now : lastEnd(shop, tracer.rows);
  return { rows: tracer.rows, alg: alg.form, divisors: tracer.divisors };
}

/** Finishes by LPT. What happens after the last job to end has started is of no account, so those rows are dropped. */
function lastEnd(shop: LazyShop<Known>, rows: ParametricRow[]): Known {
  let alg = shop.running.map((job) => shop.ends[job]).reduce((a, b) => (a.value.lt(b.value) ? b : a));
  let needed = rows.length;
  while (shop.pending.length > 0) {
    const first = shop.firstToEnd(shop.running);
    shop.now = shop.ends[first];
    shop.complete(first);
    const job = shop.largestOf(shop.pending);
    shop.startPending(job);
    if (alg.value.lt(shop.ends[job].value)) [alg, needed] = [shop.ends[job], rows.length];
  }
  rows.length = needed;
  return alg;
}
