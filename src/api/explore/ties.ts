// The ties next to one number of a draft. The run is traced with that number as a variable, so each comparison that
// depends on it has a root. The nearest root on either side is a true tie: up to there, nothing else has changed.

import { PolicyError } from '../../core/errors.js';
import { assignmentOf } from '../../core/findings/finding.js';
import { ExactTracer, Traced } from '../../core/linear/exact-tracer.js';
import { addMultiple, constantOf, type Linear, valueAt, variableOf } from '../../core/linear/form.js';
import { makespanOfJobs } from '../../core/linear/makespan.js';
import { TOO_LONG, Untraceable } from '../../core/linear/untraceable.js';
import { arrivalOrder, type Instance, mapJobs } from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { solveOptimum } from '../../core/optimum/optimum.js';
import { muted } from '../../core/policies/checks/printing.js';
import { guarded, observed, runUnguarded } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import { constant, type Quantity, type Reading, readingOf, valueWith } from './draft.js';
import type { Handle } from './protocol.js';

/** The variables of a trace. */
const [XI, MOVED] = [0, 1];
const MOST_COMPARISONS = 30_000;
const SOLVER_STEPS = 100_000;

export interface Ties {
  below?: Quantity;
  above?: Quantity;
  /** Whether ALG is higher just beside this one, on the side of the trace, than on the tie itself. */
  isWorseBeside(tie: Quantity): boolean;
}

const NO_TIES: Ties = { isWorseBeside: () => false };

class TieTracer extends ExactTracer {
  private comparisons = 0;

  /** A run makes each parameter a constant, so the one that moves comes in ready-made. */
  override constant(value: Exact | Traced): Traced {
    return value instanceof Traced ? value : super.constant(value);
  }

  override lt(a: Traced, b: Traced): boolean {
    if (++this.comparisons > MOST_COMPARISONS) throw TOO_LONG;
    return super.lt(a, b);
  }
}

export function withJobNumber(reading: Reading, handle: Handle, value: Quantity): Reading {
  if (handle.kind === 'parameter') return reading;
  const { jobs, instance, xi } = reading;
  return readingOf(instance.machines, jobs.with(handle.job, { ...jobs[handle.job], [handle.kind]: value }), xi);
}

/** A run that cannot be traced has none, and a policy's failure is left for the run that is shown. */
export function tiesAround(target: Target, reading: Reading, handle: Handle, value: Exact): Ties {
  try {
    return muted(() => tracedTies(target, reading, handle, value));
  } catch (error) {
    if (error instanceof Untraceable || error instanceof PolicyError) return NO_TIES;
    throw error;
  }
}

function tracedTies(target: Target, reading: Reading, handle: Handle, value: Exact): Ties {
  const { xi, instance } = withJobNumber(reading, handle, constant(value));
  const order = arrivalOrder(instance.jobs);
  const params = { ...target.params };
  let forms = mapJobs(reading.jobs, ({ base, slope }) => addMultiple(constantOf(base), slope, variableOf(XI)));
  if (handle.kind === 'parameter') {
    // A parameter multiplies times, and only one factor of a product can vary.
    forms = mapJobs(instance.jobs, constantOf);
    params[handle.name] = new Traced(value, variableOf(MOVED)) as unknown as Exact;
  } else forms[handle.job] = { ...forms[handle.job], [handle.kind]: variableOf(MOVED) };

  const tracer = new TieTracer();
  const traced = tracer.instance(instance.machines, numbersOf(order.map((job) => forms[job])), [xi, value]);
  if (!traced) return NO_TIES;
  const run = observed(target, instance, ({ policy }) => tracer.run({ policy, params }, traced));
  // The ratio also turns where another machine of the offline schedule comes to end last.
  const arrived = { ...instance, jobs: order.map((job) => instance.jobs[job]) };
  const { machineOf } = solveOptimum(arrived, { steps: SOLVER_STEPS, hint: assignmentOf(run.schedule) });
  makespanOfJobs(tracer, traced.jobs, machineOf);

  const nearest: { below?: Quantity; above?: Quantity } = {};
  for (const { linear } of tracer.constraints) {
    const factor = linear.terms.get(MOVED);
    if (!factor) continue;
    const root = rootOf(linear, factor);
    const side = factor.sign() > 0 ? 'below' : 'above';
    const known = nearest[side];
    if (!known || valueWith(root, xi).compare(valueWith(known, xi)) * factor.sign() > 0) nearest[side] = root;
  }
  const isWorseBeside = (tie: Quantity): boolean => {
    const beside = valueAt(run.makespan.linear, [xi, valueWith(tie, xi)]);
    return handle.kind !== 'parameter' && isBelow(target, withJobNumber(reading, handle, tie).instance, beside);
  };
  return { ...nearest, isWorseBeside };
}

function rootOf({ constant: offset, terms }: Linear, factor: Exact): Quantity {
  return { base: offset.div(factor).neg(), slope: (terms.get(XI) ?? Exact.ZERO).div(factor).neg() };
}

function isBelow(target: Target, instance: Instance, makespan: Exact): boolean {
  try {
    return muted(() => guarded(target, instance, (fresh) => runUnguarded(fresh, instance))).makespan.lt(makespan);
  } catch (error) {
    if (error instanceof PolicyError) return false;
    throw error;
  }
}
